"""Rules, matching, composition and canonical forms. No I/O and no chemistry."""

"""From rules to text and pictures."""

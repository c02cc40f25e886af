"""What labels mean as atoms and bonds, and the bridge to RDKit."""

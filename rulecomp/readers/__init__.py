"""From text to rules, molecules and pathways."""

"""What a molecule is: its synonyms, formula and structure."""

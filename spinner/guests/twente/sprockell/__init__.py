"""The Sprockell: its instructions, lists of them as text, and its simulator."""

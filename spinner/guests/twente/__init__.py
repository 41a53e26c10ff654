"""The Twente language, and the Sprockell processor that it runs on."""

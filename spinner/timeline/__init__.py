"""The record of a scene, from which every view is made. It knows nothing of the language."""

"""Pictures, sound and files: functions of a timeline that know nothing of the language."""

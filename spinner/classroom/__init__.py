"""For teachers: handing the course out, and marking what comes back."""

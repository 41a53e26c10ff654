"""nbgrader's settings for a SPINNER course. Put this file into the course's folder."""

c = get_config()  # noqa: F821 - nbgrader supplies it

c.CourseDirectory.course_id = "spinner"

# What a student finds in place of the lines between `// BEGIN SOLUTION` and `// END SOLUTION`.
c.ClearSolutions.code_stub = {"spinner": "// Your lines go here."}

# nbgrader's own list, with SPINNER's marking in place of `Execute`.
c.Autograde.autograde_preprocessors = [
    "spinner.classroom.nbgrader_marks.MarkTests",
    "nbgrader.preprocessors.SaveAutoGrades",
    "nbgrader.preprocessors.AssignLatePenalties",
    "nbgrader.preprocessors.CheckCellMetadata",
]

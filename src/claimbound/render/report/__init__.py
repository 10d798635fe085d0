"""The report: one content model, written as HTML, PDF or Word."""

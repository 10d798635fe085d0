"""claimbound's own files, and cases given as graphs."""

collect_ignore = ["stored"]  # a user's files, which only the commands run

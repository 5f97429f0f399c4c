"""One file for each command. NAME.py defines `command`, and is imported only when that command is asked for.

An underscore in the name of the file is a hyphen in the name of the command.
"""

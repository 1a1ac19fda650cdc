# The program and the tools beside it.

#!/bin/sh
# Gradescope runs this once. The autograder's zip holds this file, run_autograder, the Linux nachos and the folder lab.
set -e
install -m 755 /autograder/source/nachos /usr/local/bin/nachos

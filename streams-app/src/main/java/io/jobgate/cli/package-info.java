/** The command line, with one class for each command. */
@NullMarked
package io.jobgate.cli;

import org.jspecify.annotations.NullMarked;

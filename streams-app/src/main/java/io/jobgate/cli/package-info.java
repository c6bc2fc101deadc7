/** The command line: one class a command. */
@NullMarked
package io.jobgate.cli;

import org.jspecify.annotations.NullMarked;

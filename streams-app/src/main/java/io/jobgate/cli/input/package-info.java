/** The files that commands read. */
@NullMarked
package io.jobgate.cli.input;

import org.jspecify.annotations.NullMarked;

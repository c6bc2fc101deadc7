/** The options and the base class that all commands share. */
@NullMarked
package io.jobgate.cli.common;

import org.jspecify.annotations.NullMarked;

/** The dlq commands. */
@NullMarked
package io.jobgate.cli.dlq;

import org.jspecify.annotations.NullMarked;

/** Splits a file into its jobs, or reads its model. */
@NullMarked
package io.jobgate.files;

import org.jspecify.annotations.NullMarked;

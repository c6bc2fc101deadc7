/** The in-process broker, and the samples that `dev` shows on it. */
@NullMarked
package io.jobgate.dev;

import org.jspecify.annotations.NullMarked;

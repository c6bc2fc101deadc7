/** Turns one value's bytes into a message, or into findings. */
@NullMarked
package io.jobgate.codec;

import org.jspecify.annotations.NullMarked;

/** Turns bytes in any accepted format into a message, or into findings that say why not. */
@NullMarked
package io.jobgate.read;

import org.jspecify.annotations.NullMarked;

/** The JSON that jobgate writes, in headers, on the command line and over HTTP. */
@NullMarked
package io.jobgate.json;

import org.jspecify.annotations.NullMarked;

/** jobgate, the application. Nothing in these packages is an API; the proto module is. */
@NullMarked
package io.jobgate;

import org.jspecify.annotations.NullMarked;

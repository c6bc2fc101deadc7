/**
 * The library, which starts at {@link io.jobgate.JobValidator}. This module's other packages are
 * not an API, and may change in any release.
 */
@NullMarked
package io.jobgate;

import org.jspecify.annotations.NullMarked;

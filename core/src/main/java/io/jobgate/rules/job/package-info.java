/** The rules that need nothing but the job. Their errors reject it. */
@NullMarked
package io.jobgate.rules.job;

import org.jspecify.annotations.NullMarked;

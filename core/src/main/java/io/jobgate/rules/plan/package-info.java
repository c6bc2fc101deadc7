/** The rules that compare a job with its plan, and those on the plan itself. */
@NullMarked
package io.jobgate.rules.plan;

import org.jspecify.annotations.NullMarked;

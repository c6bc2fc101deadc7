/** The catalogue of rules, and the checks behind it. */
@NullMarked
package io.jobgate.rules;

import org.jspecify.annotations.NullMarked;

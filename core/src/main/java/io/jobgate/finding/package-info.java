/** The catalogue of rules, and findings with their levels and wording. */
@NullMarked
package io.jobgate.finding;

import org.jspecify.annotations.NullMarked;

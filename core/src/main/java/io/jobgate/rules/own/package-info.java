/** Users' own job rules, in CEL. */
@NullMarked
package io.jobgate.rules.own;

import org.jspecify.annotations.NullMarked;

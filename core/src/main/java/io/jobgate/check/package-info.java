/** Takes one value through reading, the rules and enrichment, to its verdict. */
@NullMarked
package io.jobgate.check;

import org.jspecify.annotations.NullMarked;

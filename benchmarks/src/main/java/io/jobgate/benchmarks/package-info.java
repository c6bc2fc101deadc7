/** Measures jobgate beside a plain copy and protovalidate. */
@NullMarked
package io.jobgate.benchmarks;

import org.jspecify.annotations.NullMarked;

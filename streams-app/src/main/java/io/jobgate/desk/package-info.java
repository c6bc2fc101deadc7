/**
 * Reading, grouping and replaying dead letters, from a plan's topics alone, so that all readers
 * agree.
 */
@NullMarked
package io.jobgate.desk;

import org.jspecify.annotations.NullMarked;

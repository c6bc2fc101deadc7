/** The client of a schema registry that speaks Confluent's API. */
@NullMarked
package io.jobgate.registry;

import org.jspecify.annotations.NullMarked;

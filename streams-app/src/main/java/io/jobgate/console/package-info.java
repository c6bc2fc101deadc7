/** HTTP: probes, metrics, the console's pages and their JSON. */
@NullMarked
package io.jobgate.console;

import org.jspecify.annotations.NullMarked;

/** What commands print: results, diagnostics, progress and logs. */
@NullMarked
package io.jobgate.cli.output;

import org.jspecify.annotations.NullMarked;

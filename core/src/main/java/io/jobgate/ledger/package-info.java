/** The state machine that keeps one plan's current jobs, with storage behind an interface. */
@NullMarked
package io.jobgate.ledger;

import org.jspecify.annotations.NullMarked;

/** One plan's jobs as a state machine: events in, effects out, and storage behind an interface. */
@NullMarked
package io.jobgate.ledger;

import org.jspecify.annotations.NullMarked;

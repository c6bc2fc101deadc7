/** Replays and dismisses dead letters. */
@NullMarked
package io.jobgate.deadletter.action;

import org.jspecify.annotations.NullMarked;

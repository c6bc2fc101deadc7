/** Directories, ports and threads of the machine that jobgate runs on. */
@NullMarked
package io.jobgate.host;

import org.jspecify.annotations.NullMarked;

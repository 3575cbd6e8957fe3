/** One test's files, log and rules, and the chain of decorators that serves them. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.session;

import org.jspecify.annotations.NullMarked;

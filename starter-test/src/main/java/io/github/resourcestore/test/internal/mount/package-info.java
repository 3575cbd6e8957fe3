/** Routes the plain file API to a store's scratch folder, and guards the real disk. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.mount;

import org.jspecify.annotations.NullMarked;

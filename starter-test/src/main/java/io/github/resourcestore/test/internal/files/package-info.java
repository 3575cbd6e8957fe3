/** Where the files of one test are kept, and the indexes over them. It is not API, and may change in any release. */
@NullMarked
package io.github.resourcestore.test.internal.files;

import org.jspecify.annotations.NullMarked;

/** JSON and YAML as one small tree that keeps a number's digits and knows the line of each value. */
@NullMarked
package io.pagegate.document;

import org.jspecify.annotations.NullMarked;

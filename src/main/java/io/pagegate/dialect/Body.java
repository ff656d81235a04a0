package io.pagegate.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagegate.snapshot.ByteArray;
import io.pagegate.snapshot.Bytes;

/** A response's body, written once, piece by piece, by one thread at a time. */
public interface Body {
    /** How much may be written in one go on an event loop. */
    int SMALL = 256 << 10;

    long UNKNOWN_LENGTH = -1;

    long length();

    /** Whether writing all of it is so little work that an event loop may do it. */
    boolean isSmall();

    /**
     * Appends to {@code out} until that holds about {@code goal} bytes.
     *
     * @return whether there is more
     */
    boolean writeSome(ByteArray out, int goal);

    static Body of(Bytes bytes) {
        return new Body() {
            private int written;

            @Override
            public long length() {
                return bytes.length();
            }

            @Override
            public boolean isSmall() {
                return bytes.length() <= SMALL;
            }

            @Override
            public boolean writeSome(ByteArray out, int goal) {
                int count = Math.min(bytes.length() - written, goal);
                bytes.copyTo(written, written + count, out);
                written += count;
                return written < bytes.length();
            }
        };
    }

    static Body of(String text) {
        return of(Bytes.of(text.getBytes(UTF_8)));
    }
}

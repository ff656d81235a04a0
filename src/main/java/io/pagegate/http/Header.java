package io.pagegate.http;

import io.netty.util.AsciiString;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** One header line. Its parts may be Netty's ASCII strings, which are written without being encoded again. */
public record Header(CharSequence name, CharSequence value) {
    private static final Pattern TOKEN = Pattern.compile("[!#$%&'*+.^_`|~0-9A-Za-z-]+");

    /** A header that will be written many times. */
    public static Header prepared(CharSequence name, CharSequence value) {
        return new Header(AsciiString.cached(name.toString()), AsciiString.cached(value.toString()));
    }

    /** Reads a header as a person writes one: {@code Name: value}. */
    public static Optional<Header> parse(String line) {
        String[] parts = line.split(":", 2);
        boolean valid = parts.length == 2 && isName(parts[0].strip()) && isValue(parts[1].strip());
        return valid ? Optional.of(new Header(parts[0].strip(), parts[1].strip())) : Optional.empty();
    }

    public static boolean isName(String text) {
        return TOKEN.matcher(text).matches();
    }

    public static boolean isValue(String text) {
        return text.chars().allMatch(each -> each == '\t' || (each >= ' ' && each != 0x7F && each <= 0xFF));
    }

    public boolean is(String other) {
        return AsciiString.contentEqualsIgnoreCase(name, other);
    }

    public String lowerName() {
        return name.toString().toLowerCase(Locale.ROOT);
    }

    public String text() {
        return value.toString();
    }
}

package io.pagegate.http;

/**
 * One parameter of a query string.
 *
 * @param raw its text as it was sent
 * @param value decoded, and empty when there is no {@code =}
 */
public record Param(String raw, String name, String value) {
    public static Param of(String name, String value) {
        return new Param(Percent.encode(name) + "=" + Percent.encode(value), name, value);
    }

    static Param parse(String raw) {
        int equals = raw.indexOf('=');
        if (equals < 0) {
            return new Param(raw, Percent.decode(raw), "");
        }
        return new Param(raw, Percent.decode(raw.substring(0, equals)), Percent.decode(raw.substring(equals + 1)));
    }
}

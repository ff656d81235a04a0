package io.pagegate.server;

import io.pagegate.config.Address;

/** An address cannot be used. The message is all that the operator needs to see. */
public final class CannotListen extends RuntimeException {
    public CannotListen(String what, Address address, String flag, Throwable cause) {
        super(
                "cannot open " + what + " on " + address + " (" + cause.getMessage() + "); choose another address with "
                        + flag,
                null,
                false,
                false);
    }
}

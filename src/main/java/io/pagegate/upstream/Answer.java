package io.pagegate.upstream;

import io.pagegate.cache.Relayed;
import io.pagegate.http.Headers;
import io.pagegate.problem.Problem;
import io.pagegate.route.ListSource;
import io.pagegate.snapshot.Allowance;
import io.pagegate.snapshot.Bytes;
import io.pagegate.snapshot.ListHints;
import io.pagegate.snapshot.ListReader;
import io.pagegate.snapshot.Reading;
import io.pagegate.snapshot.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole answer from an upstream, with its end-to-end headers. */
record Answer(int status, Headers headers, Bytes body) {
    /** Whether this status comes with a list. A 206 does, so that it can be refused as only a part of one. */
    static boolean carriesList(int status) {
        return status == 200 || status == 203 || status == 204 || status == 206;
    }

    String contentType() {
        return headers.joined("content-type");
    }

    /** The answer with its content codings undone. It is work for a worker. */
    Answer decoded(Allowance allowance, long maxBody) {
        List<String> codings = new ArrayList<>(headers.tokens("content-encoding"));
        codings.removeIf(coding -> coding.equals("identity") || coding.equals("utf-8") || body.length() == 0);
        Collections.reverse(codings);
        Bytes plain = body;
        for (String coding : codings) {
            plain = Codings.decode(plain, coding, new Bytes.Builder(allowance, maxBody));
        }
        return new Answer(status, headers.filter(line -> !line.is("content-encoding")), plain);
    }

    /** The answer as a client gets it. One that cannot be decoded goes on as it came. */
    Relayed relayed(Allowance allowance, long maxBody) {
        Answer plain;
        try {
            plain = decoded(allowance, maxBody);
        } catch (Problem undecodable) {
            plain = this;
        }
        return new Relayed(status, plain.headers.filter(line -> !line.is("content-length")), plain.body);
    }

    /** Reads a decoded body. It is work for a worker. */
    Snapshot read(@Nullable String items, ListSource source, Allowance allowance) {
        if (status == 204) {
            return Snapshot.empty();
        }
        long maxBody = source.upstream().maxBody();
        Reading reading = ListReader.read(
                body, new ListHints(items, source.layout().wrappers(), contentType(), maxBody), allowance);
        if (reading instanceof Reading.Unclear unclear) {
            throw unclear.problem();
        }
        if (reading instanceof Reading.Listed listed) {
            return listed.snapshot();
        }
        throw relayed(allowance, maxBody);
    }
}

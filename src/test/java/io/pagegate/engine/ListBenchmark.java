package io.pagegate.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagegate.dialect.Asked;
import io.pagegate.dialect.Dialect;
import io.pagegate.dialect.Found;
import io.pagegate.dialect.Reply;
import io.pagegate.format.Formats;
import io.pagegate.http.QueryString;
import io.pagegate.query.Schema;
import io.pagegate.snapshot.Allowance;
import io.pagegate.snapshot.ByteArray;
import io.pagegate.snapshot.Bytes;
import io.pagegate.snapshot.ListHints;
import io.pagegate.snapshot.ListReader;
import io.pagegate.snapshot.Reading;
import io.pagegate.snapshot.Snapshot;
import io.pagegate.testing.Data;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The scan, the sort and the page render, on 100,000 rows. {@code bench/micro} runs it. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class ListBenchmark {
    private static final int ROWS = 100_000;

    private final Random random = new Random(1);
    private final Engine engine = new Engine(Schema.INFERRED);
    private final Dialect dialect = new Dialect(Formats.builtIn("standard"), Schema.INFERRED, Set.of(), Set.of());
    private final ByteArray out = new ByteArray(16 << 10);
    private Bytes body;
    private Snapshot snapshot;
    private Rows byName;

    @Setup
    public void makeList() {
        String row = Data.quoted(
                "{'id':%d,'name':'Zoë %s','total':%d.50,'address':{'city':'Oslo','zip':'0150'},'note':'%s'}");
        body = Bytes.of(IntStream.range(0, ROWS)
                .mapToObj(id -> row.formatted(
                        id, Long.toString(random.nextLong() >>> 1, 36), random.nextInt(999), "word ".repeat(34)))
                .collect(Collectors.joining(",", "[", "]"))
                .getBytes(UTF_8));
        snapshot = scan();
        byName = sort();
    }

    @Benchmark
    public Snapshot scan() {
        return ((Reading.Listed) ListReader.read(body, ListHints.NONE, Allowance.UNLIMITED)).snapshot();
    }

    @Benchmark
    public Rows sort() {
        return Indexes.uncached(snapshot)
                .obtain(engine.view(dialect.read(QueryString.parse("sort=name")).selection()));
    }

    @Benchmark
    public Reply render() {
        Asked asked = dialect.read(QueryString.parse("sort=name&page=" + (1 + random.nextInt(ROWS / 20))));
        Page page = Page.of(byName, asked.window());
        Reply reply = dialect.render(
                asked,
                new Found(snapshot, page, engine.cursors(asked.selection(), snapshot, page), List.of(), 0, null),
                "http://lists.test/r");
        out.truncate(0);
        reply.body().writeSome(out, Integer.MAX_VALUE);
        return reply;
    }
}

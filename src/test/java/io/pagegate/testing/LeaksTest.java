package io.pagegate.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import org.junit.jupiter.api.Test;

class LeaksTest {
    @Test
    void aBufferThatIsNeverReleasedIsFound() {
        assertThat(ByteBufAllocator.DEFAULT.directBuffer(8).refCnt()).isOne();
        Gate.until("the leak is reported", () -> !Leaks.collect().isEmpty());
    }
}

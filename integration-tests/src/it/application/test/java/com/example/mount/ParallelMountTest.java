package com.example.mount;

import org.junit.jupiter.api.Test;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

class ParallelMountTest {

    @Test
    void theDifferentialSuitePassesInParallel() {
        EngineTestKit.engine("junit-jupiter")
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "true")
                .configurationParameter("junit.jupiter.execution.parallel.mode.default", "concurrent")
                .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                .configurationParameter("junit.jupiter.execution.parallel.config.fixed.parallelism", "6")
                .selectors(DiscoverySelectors.selectClass(PlainApiTest.class))
                .execute()
                .testEvents()
                .assertStatistics(tests -> tests.succeeded(PlainApiTest.cases().count()
                                + PlainApiTest.seeds().count())
                        .failed(0));
    }
}

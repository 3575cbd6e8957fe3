package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.test.internal.session.AfterTest;
import io.github.resourcestore.test.internal.session.StoreState;
import java.util.ArrayList;
import java.util.List;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/** Gives each test of a Spring context its turn at the stores, starting fresh and ending verified. */
final class StoreTestExecutionListener extends AbstractTestExecutionListener {

    private static final String HELD = StoreTestExecutionListener.class.getName();

    /** After injection, and around transactions, so that what a commit hook writes still belongs to the test. */
    @Override
    public int getOrder() {
        return 3500;
    }

    @Override
    public void beforeTestMethod(TestContext test) throws InterruptedException {
        Held held = new Held(new ArrayList<>());
        test.setAttribute(HELD, held);
        List<StoreState> stores = storesOf(test);
        for (StoreState store : stores) {
            store.awaitTurn();
            held.stores.add(store);
            store.beginTest(stores);
        }
    }

    @Override
    public void afterTestMethod(TestContext test) {
        if (test.removeAttribute(HELD) instanceof Held held) {
            try {
                AfterTest.verifyClean(held.stores, test.getTestException());
            } finally {
                release(held.stores, 0);
            }
        }
    }

    private static void release(List<StoreState> stores, int index) {
        if (index < stores.size()) {
            try {
                stores.get(index).endTest();
            } finally {
                release(stores, index + 1);
            }
        }
    }

    /** Parents come first, so that tests in sibling contexts take their turns in the same order. */
    private static List<StoreState> storesOf(TestContext test) {
        List<StoreState> stores = new ArrayList<>();
        for (ApplicationContext context = test.hasApplicationContext() ? test.getApplicationContext() : null;
                context != null;
                context = context.getParent()) {
            stores.addAll(0, StoreAccess.storesIn(context));
        }
        return stores.stream().distinct().toList();
    }

    private record Held(List<StoreState> stores) {}
}

<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN" "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- The layers. A package may import only what is listed for it and its parents, which also rules out cycles. -->
<import-control pkg="io.github.resourcestore">
  <allow pkg="java"/>
  <allow pkg="org.jspecify.annotations"/>
  <allow pkg="org.apache.commons.logging"/>
  <allow pkg="org.springframework.core"/>
  <allow pkg="org.springframework.util"/>
  <allow pkg="io.github.resourcestore" exact-match="true"/>
  <allow pkg="io.github.resourcestore.WriteOption"/>
  <allow pkg="io.github.resourcestore.internal" exact-match="true"/>

  <subpackage name="internal.link">
    <allow pkg="io.github.resourcestore.backend" exact-match="true"/>
    <allow pkg="javax.crypto"/>
  </subpackage>

  <subpackage name="internal.backend">
    <allow pkg="io.github.resourcestore.backend" exact-match="true"/>
  </subpackage>

  <subpackage name="internal.transaction">
    <allow pkg="io.github.resourcestore.backend" exact-match="true"/>
    <allow pkg="io.github.resourcestore.internal.backend"/>
    <allow pkg="io.github.resourcestore.internal.transaction"/>
    <!-- Optional, so only these may use them. -->
    <file name="JournalSynchronization|BoundConnections|SilentEndCheck" regex="true">
      <allow pkg="org.springframework.transaction"/>
      <allow pkg="org.springframework.jdbc"/>
    </file>
    <file name="HibernateWatch">
      <allow pkg="jakarta.persistence"/>
      <allow pkg="jakarta.transaction"/>
      <allow pkg="org.hibernate"/>
      <allow pkg="org.springframework.orm"/>
      <allow pkg="org.springframework.transaction"/>
    </file>
  </subpackage>

  <subpackage name="internal.download">
    <allow pkg="io.github.resourcestore.internal.download"/>
    <allow pkg="org.springframework.http"/>
    <allow pkg="org.springframework.web"/>
    <file name="ServletExchange">
      <allow pkg="jakarta.servlet"/>
    </file>
  </subpackage>

  <subpackage name="web">
    <allow pkg="io.github.resourcestore.internal.download"/>
    <allow pkg="org.springframework.http"/>
  </subpackage>

  <subpackage name="backend">
    <allow pkg="io.github.resourcestore.backend" exact-match="true"/>
    <subpackage name="resource">
      <allow class="io.github.resourcestore.internal.backend.RangeStream"/>
      <allow class="io.github.resourcestore.backend.disk.DiskBackend"/>
    </subpackage>
    <subpackage name="disk">
      <allow pkg="io.github.resourcestore.backend.disk.internal" local-only="true"/>
      <subpackage name="internal">
        <subpackage name="permission">
          <allow pkg="io\.github\.resourcestore\.backend\.disk\.internal\.(fs)" regex="true"/>
          <allow class="com.sun.jna.Native"/>
        </subpackage>
        <subpackage name="staging">
          <allow pkg="io\.github\.resourcestore\.backend\.disk\.internal\.(fs|permission)" regex="true"/>
        </subpackage>
        <subpackage name="path">
          <allow pkg="io\.github\.resourcestore\.backend\.disk\.internal\.(fs|permission|staging)" regex="true"/>
        </subpackage>
        <subpackage name="lock">
          <allow pkg="io\.github\.resourcestore\.backend\.disk\.internal\.(fs|permission|staging|path)" regex="true"/>
          <allow class="io\.github\.resourcestore\.backend\.disk\.internal\.lock\..*" regex="true"/>
        </subpackage>
        <subpackage name="directory">
          <allow pkg="io\.github\.resourcestore\.backend\.disk\.internal\.(fs|permission|staging|path|lock)" regex="true"/>
        </subpackage>
        <subpackage name="read">
          <allow pkg="io\.github\.resourcestore\.backend\.disk\.internal\.(fs|permission|staging|path|lock|directory)" regex="true"/>
        </subpackage>
        <subpackage name="write">
          <allow pkg="io\.github\.resourcestore\.backend\.disk\.internal\.(fs|permission|staging|path|lock|directory|read)" regex="true"/>
        </subpackage>
      </subpackage>
    </subpackage>
  </subpackage>

  <subpackage name="support">
    <allow pkg="io.github.resourcestore.internal.transaction"/>
    <allow pkg="io.github.resourcestore.internal.backend"/>
    <allow pkg="io.github.resourcestore.internal.link"/>
    <allow pkg="io.github.resourcestore.backend" exact-match="true"/>
  </subpackage>

  <subpackage name="autoconfigure">
    <disallow pkg="io.github.resourcestore.backend.disk.internal"/>
    <allow pkg="io\.github\.resourcestore\.(backend|support|internal)" regex="true"/>
    <allow pkg="org.springframework"/>
    <allow pkg="io.github.resourcestore.autoconfigure.internal" local-only="true"/>
    <allow class="io.github.resourcestore.autoconfigure.internal.StoreConfigurationException"/>
    <subpackage name="internal">
      <subpackage name="actuate">
        <allow pkg="io.micrometer"/>
      </subpackage>
      <subpackage name="link">
        <allow pkg="io\.github\.resourcestore\.autoconfigure\.internal\.(properties)" regex="true"/>
        <allow pkg="jakarta.servlet"/>
      </subpackage>
      <subpackage name="webflux">
        <allow pkg="reactor.core"/>
      </subpackage>
      <subpackage name="store">
        <allow pkg="io\.github\.resourcestore\.autoconfigure\.internal\.(properties|protocol|actuate|link|webflux)" regex="true"/>
        <allow class="io.github.resourcestore.autoconfigure.StorageBackendFactory"/>
      </subpackage>
    </subpackage>
  </subpackage>

  <!-- The test starter's packages, from the top down. Each may use only those below it, and the public enums. -->
  <subpackage name="test">
    <allow pkg="io.github.resourcestore.backend"/>
    <allow pkg="io.github.resourcestore.support"/>
    <allow pkg="io.github.resourcestore.internal.link"/>
    <allow pkg="io.github.resourcestore.internal.backend"/>
    <allow pkg="org.opentest4j"/>
    <allow pkg="io\.github\.resourcestore\.test\.internal\.(sweep|mount|report|lifecycle|session|files|fault|log|compare|text)" regex="true" local-only="true"/>
    <allow pkg="org.assertj.core.api" local-only="true"/>
    <allow pkg="io.github.resourcestore.autoconfigure.internal" local-only="true"/>
    <allow pkg="org.assertj.core.description" local-only="true"/>
    <allow pkg="org.junit.jupiter" local-only="true"/>
    <allow pkg="org.springframework" local-only="true"/>
    <!-- These name their wiring. -->
    <file name="ResourceStoreTest(Configuration)?|AutoConfigureTestResourceStore" regex="true">
      <allow pkg="io.github.resourcestore.test.internal.spring"/>
      <allow pkg="io.github.resourcestore.autoconfigure.internal.link"/>
      <allow pkg="org.springframework"/>
      <allow pkg="org.junit.jupiter"/>
    </file>
    <subpackage name="contract">
      <allow pkg="org.assertj.core.api"/>
      <allow pkg="org.junit.jupiter"/>
    </subpackage>
    <subpackage name="internal">
      <allow class="io\.github\.resourcestore\.test\.(OperationType|FaultStage|Operation\.Outcome)" regex="true"/>
      <subpackage name="spring">
        <allow pkg="io.github.resourcestore.test"/>
        <allow pkg="io.github.resourcestore.autoconfigure"/>
        <allow pkg="org.springframework"/>
        <file name="WholeClassExtension">
          <allow pkg="org.junit.jupiter"/>
        </file>
      </subpackage>
      <subpackage name="sweep">
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(sweep|lifecycle|session|files|fault|log|text)" regex="true"/>
      </subpackage>
      <subpackage name="mount">
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(lifecycle|session|recording|files|log|text)" regex="true"/>
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(mount\.(jdk|operation|routing|scratch|hook))" regex="true" local-only="true"/>
        <subpackage name="jdk">
          <allow pkg="io\.github\.resourcestore\.test\.internal\.(mount\.(operation|routing|scratch|hook))" regex="true"/>
        </subpackage>
        <subpackage name="operation">
          <allow pkg="io\.github\.resourcestore\.test\.internal\.(mount\.(routing|scratch))" regex="true"/>
        </subpackage>
        <subpackage name="routing">
          <allow pkg="io\.github\.resourcestore\.test\.internal\.(mount\.scratch)" regex="true"/>
        </subpackage>
        <subpackage name="hook">
          <allow pkg="org.springframework.asm"/>
          <allow pkg="net.bytebuddy.agent"/>
        </subpackage>
      </subpackage>
      <subpackage name="report">
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(lifecycle|session|log|text)" regex="true"/>
      </subpackage>
      <subpackage name="lifecycle">
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(session|files|log|text)" regex="true"/>
      </subpackage>
      <subpackage name="session">
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(recording|stubbing|files|fault|log|text)" regex="true"/>
      </subpackage>
      <subpackage name="recording">
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(files|fault|log|text)" regex="true"/>
      </subpackage>
      <subpackage name="stubbing">
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(files|text)" regex="true"/>
      </subpackage>
      <subpackage name="files">
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(text)" regex="true"/>
      </subpackage>
      <subpackage name="fault">
        <allow pkg="io\.github\.resourcestore\.test\.internal\.(log|text)" regex="true"/>
      </subpackage>
      <subpackage name="log">
        <allow pkg="io.github.resourcestore.test.internal.text"/>
      </subpackage>
      <subpackage name="compare">
        <allow pkg="io.github.resourcestore.test.internal.text"/>
        <allow pkg="com.github.difflib"/>
      </subpackage>
    </subpackage>
  </subpackage>

  <subpackage name="s3">
    <allow pkg="io.github.resourcestore.backend" exact-match="true"/>
    <allow pkg="io.github.resourcestore.autoconfigure"/>
    <allow pkg="org.springframework"/>
    <allow pkg="software.amazon.awssdk"/>
    <allow pkg="io.github.resourcestore.s3.internal" local-only="true"/>
    <subpackage name="internal">
      <allow pkg="io.github.resourcestore.s3.internal.client"/>
      <subpackage name="capability">
        <allow pkg="io\.github\.resourcestore\.s3\.internal\.(transfer|capability)" regex="true"/>
      </subpackage>
      <subpackage name="read">
        <allow pkg="io\.github\.resourcestore\.s3\.internal\.(transfer)" regex="true"/>
      </subpackage>
      <subpackage name="write">
        <allow pkg="io\.github\.resourcestore\.s3\.internal\.(transfer|capability|read)" regex="true"/>
      </subpackage>
      <subpackage name="sign">
        <allow pkg="io\.github\.resourcestore\.s3\.internal\.(capability)" regex="true"/>
      </subpackage>
    </subpackage>
  </subpackage>

  <!-- The sample uses what an application would: the API and Spring. -->
  <subpackage name="sample">
    <allow pkg="io.github.resourcestore.web"/>
    <allow class="io.github.resourcestore.support.DefaultResourceStore"/>
    <allow class="io.github.resourcestore.backend.disk.DiskBackend"/>
    <allow pkg="org.springframework"/>
    <allow pkg="tools.jackson"/>
  </subpackage>

  <subpackage name="(benchmarks|testbed)" regex="true">
    <allow pkg=".*" regex="true"/>
  </subpackage>
</import-control>

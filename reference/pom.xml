<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dgmtap</groupId>
    <artifactId>dgmtap</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>dgmtap-reference</artifactId>
  <description>The reference server and peer, and the traffic generator.</description>

  <properties>
    <argLine>${test.options}</argLine>
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dgmtap</groupId>
      <artifactId>dgmtap-dissector</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dgmtap</groupId>
      <artifactId>dgmtap-net</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>3.55.0.0</version>
    </dependency>
  </dependencies>
</project>

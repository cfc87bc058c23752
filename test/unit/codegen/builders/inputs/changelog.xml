<databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog">
  <changeSet id="1" author="orders">
    <createTable tableName="customer">
      <column name="id" type="bigint">
        <constraints primaryKey="true"/>
      </column>
      <column name="name" type="varchar(80)"/>
      <column name="email" type="varchar(120)"/>
      <column name="joined" type="date"/>
    </createTable>
    <sql><![CDATA[delete from customer where id < 0]]></sql>
  </changeSet>
</databaseChangeLog>

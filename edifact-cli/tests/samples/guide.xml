<M_ORDERS Versionsnummer="1.0">
  <S_BGM Name="Order" Description="Opens it." Level="0" MaxRep_Std="1" Status_Std="M" Example="BGM+220+PO-1'">
    <D_1001 Name="Kind" Status_Std="M"><Code Name="Order">220</Code></D_1001>
    <D_1004 Name="Order number" Status_Std="M" Format_Std="an..35" Format_Specification="an..17"/>
  </S_BGM>
</M_ORDERS>

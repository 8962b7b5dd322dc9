<?xml version="1.0" encoding="UTF-8"?>
<!-- A small guide in the form of the BDEW's, for invoices of the example guide. As in theirs, the
     first group's later neighbours stand inside it, and only their Level tells otherwise. -->
<M_INVOIC Versionsnummer="2.0a">
  <S_UNH Name="Header" Counter="0010" Level="0" MaxRep_Std="1" Status_Std="M" Example="UNH+1+INVOIC:1:1:ZZ:2.0a'">
    <D_0062 Name="Reference" Status_Std="M" Format_Std="an..14"/>
    <C_S009 Status_Std="M">
      <D_0065 Status_Std="M"><Code>INVOIC</Code></D_0065>
      <D_0052 Status_Std="M"/>
      <D_0054 Status_Std="M"/>
      <D_0051 Status_Std="M"/>
      <D_0057 Status_Std="C" Status_Specification="R"><Code>2.0a</Code></D_0057>
    </C_S009>
  </S_UNH>
  <S_BGM Name="Document" Description="Opens it." Counter="0020" Level="0" MaxRep_Std="1" Status_Std="M" Example="BGM+Z01+IN-1'">
    <D_1001 Name="Kind" Status_Std="M" Format_Std="an..3">
      <Code Name="Network &lt;b&gt;&quot;bill&quot;">Z01</Code>
      <Code Name=""></Code>
    </D_1001>
    <D_1004 Name="Bill number" Status_Std="M" Format_Std="an..35" Format_Specification="an..10"/>
  </S_BGM>
  <S_DTM Name="Issued" Counter="0030" Level="1" MaxRep_Std="5" MaxRep_Specification="1" Status_Std="M" Example="DTM+137:20260308:102'">
    <C_C507 Status_Std="M">
      <D_2005 Status_Std="M"><Code>137</Code></D_2005>
      <D_2380 Status_Std="M"/>
      <D_2379 Status_Std="M"><Code>102</Code></D_2379>
    </C_C507>
  </S_DTM>
  <S_DTM Name="Fällig" Counter="0030" Level="1" MaxRep_Std="5" MaxRep_Specification="1" Status_Std="M" Status_Specification="D" Example="DTM+Z13:202604081200:203'">
    <C_C507 Status_Std="M">
      <D_2005 Status_Std="M"><Code>Z13</Code></D_2005>
      <D_2380 Status_Std="M"/>
      <D_2379 Status_Std="M"><Code>203</Code></D_2379>
    </C_C507>
  </S_DTM>
  <G_SG1 Name="Buyer" Counter="0060" Level="1" MaxRep_Std="9" MaxRep_Specification="1" Status_Std="M" Status_Specification="R">
    <S_NAD Name="Buyer" Counter="0070" Level="1" MaxRep_Std="1" Status_Std="M" Example="NAD+BY+4012345000009::9'">
      <D_3035 Status_Std="M"><Code>BY</Code></D_3035>
      <C_C082 Status_Std="C" Status_Specification="R">
        <D_3039 Name="Market id" Status_Std="M" Format_Std="an..35" Format_Specification="n13"/>
        <D_1131 Status_Std="C" Status_Specification="N"/>
        <D_3055 Status_Std="C" Status_Specification="R"><Code Name="GS1">9</Code></D_3055>
      </C_C082>
    </S_NAD>
    <G_SG1 Name="Seller" Counter="0060" Level="1" MaxRep_Std="9" MaxRep_Specification="1" Status_Std="M" Status_Specification="R">
      <S_NAD Name="Seller" Counter="0070" Level="1" MaxRep_Std="1" Status_Std="M" Example="NAD+SU+++Harbour Tools and Supplies for Joiners:Gent'">
        <D_3035 Status_Std="M"><Code>SU</Code></D_3035>
        <C_C082 Status_Std="C" Status_Specification="N"><D_3039 Status_Std="M"/></C_C082>
        <C_C058 Status_Std="C" Status_Specification="N"><D_3124 Status_Std="M"/></C_C058>
        <C_C080 Status_Std="C" Status_Specification="R">
          <D_3036 Name="Firm" Status_Std="M" Format_Std="an..35" Format_Specification="an..70"/>
          <D_3036 Name="Branch" Status_Std="C" Status_Specification="O" Format_Std="an..35" Format_Specification="an..5"/>
        </C_C080>
      </S_NAD>
      <S_RFF Name="VAT number" Counter="0080" Level="2" MaxRep_Std="5" MaxRep_Specification="1" Status_Std="C" Status_Specification="R" Example="RFF+VA:BE01'">
        <C_C506 Status_Std="M">
          <D_1153 Status_Std="M"><Code>VA</Code></D_1153>
          <D_1154 Status_Std="M"/>
        </C_C506>
      </S_RFF>
    </G_SG1>
    <G_SG2 Name="Goods" Counter="0100" Level="1" MaxRep_Std="9999999" MaxRep_Specification="99" Status_Std="M" Status_Specification="R">
      <S_LIN Name="Goods" Counter="0110" Level="1" MaxRep_Std="1" Status_Std="M" Example="LIN+1++5412345111115:EN'">
        <D_1082 Status_Std="M"/>
        <D_1229 Status_Std="C" Status_Specification="N"/>
        <C_C212 Status_Std="C" Status_Specification="R">
          <D_7140 Status_Std="M"/>
          <D_7143 Status_Std="M"><Code>EN</Code><Code>SA</Code></D_7143>
        </C_C212>
      </S_LIN>
      <S_QTY Name="Pieces" Counter="0130" Level="2" MaxRep_Std="1" Status_Std="M" Example="QTY+47:12:PCE'">
        <C_C186 Status_Std="M">
          <D_6063 Status_Std="M"/>
          <D_6060 Status_Std="M"/>
          <D_6411 Status_Std="C" Status_Specification="R"><Code>PCE</Code></D_6411>
        </C_C186>
      </S_QTY>
      <S_MOA Counter="0140" Level="2" MaxRep_Std="1" Status_Std="M" Example="MOA+203:54'"/>
    </G_SG2>
    <G_SG2 Name="Work" Counter="0100" Level="1" MaxRep_Std="9999999" MaxRep_Specification="2" Status_Std="M" Status_Specification="O">
      <S_LIN Name="Work" Counter="0110" Level="1" MaxRep_Std="1" Status_Std="M" Example="LIN+2++FITTING:IN'">
        <D_1082 Status_Std="M"/>
        <D_1229 Status_Std="C" Status_Specification="N"/>
        <C_C212 Status_Std="C" Status_Specification="R">
          <D_7140 Status_Std="M"/>
          <D_7143 Status_Std="M"><Code>IN</Code></D_7143>
        </C_C212>
      </S_LIN>
      <S_QTY Name="Hours" Counter="0130" Level="2" MaxRep_Std="1" Status_Std="M" Example="QTY+47:2:HUR'">
        <C_C186 Status_Std="M">
          <D_6063 Status_Std="M"/>
          <D_6060 Status_Std="M"/>
          <D_6411 Status_Std="C" Status_Specification="R"><Code>HUR</Code></D_6411>
        </C_C186>
      </S_QTY>
      <S_MOA Counter="0140" Level="2" MaxRep_Std="1" Status_Std="M" Example="MOA+203:90'"/>
    </G_SG2>
  </G_SG1>
  <S_UNS Counter="0160" Level="0" MaxRep_Std="1" Status_Std="M" Example="UNS+S'"/>
  <S_MOA Name="Total" Counter="0180" Level="1" MaxRep_Std="5" MaxRep_Specification="1" Status_Std="M" Example="MOA+86:144'"/>
  <S_UNT Counter="0190" Level="0" MaxRep_Std="1" Status_Std="M" Example="UNT+16+1'"/>
</M_INVOIC>

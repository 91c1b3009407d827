<opsa-mef>
  <define-fault-tree name="plant">
    <define-gate name="missed">
      <and>
        <basic-event name="leak"/>
        <not><basic-event name="alarm_works"/></not>
      </and>
    </define-gate>
    <define-basic-event name="leak"/>
    <define-basic-event name="alarm_works"/>
  </define-fault-tree>
</opsa-mef>

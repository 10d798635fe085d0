<?xml version="1.0"?>
<!-- An illustrative fault tree. Its figures are invented. -->
<opsa-mef>
  <define-fault-tree name="Trip">
    <define-gate name="NoTrip">
      <label>The reactor fails to trip on demand</label>
      <or>
        <gate name="BothSystems"/>
        <and>
          <basic-event name="BreakerA"/>
          <basic-event name="BreakerB"/>
        </and>
      </or>
    </define-gate>
    <define-gate name="BothSystems">
      <label>Neither system asks for a trip</label>
      <and>
        <gate name="Primary"/>
        <gate name="Secondary"/>
      </and>
    </define-gate>
    <define-gate name="Primary">
      <label>The computer system fails</label>
      <or>
        <basic-event name="Software"/>
        <gate name="Sensors"/>
      </or>
    </define-gate>
    <define-gate name="Secondary">
      <label>The relay system fails</label>
      <or>
        <basic-event name="Relays"/>
        <gate name="Sensors"/>
      </or>
    </define-gate>
    <define-gate name="Sensors">
      <label>Two of the three sensors fail</label>
      <atleast min="2">
        <basic-event name="Sensor1"/>
        <basic-event name="Sensor2"/>
        <basic-event name="Sensor3"/>
      </atleast>
    </define-gate>
    <define-CCF-group name="Breakers" model="beta-factor">
      <members>
        <basic-event name="BreakerA"/>
        <basic-event name="BreakerB"/>
      </members>
      <distribution><float value="1e-4"/></distribution>
      <factor level="2"><float value="0.02"/></factor>
    </define-CCF-group>
  </define-fault-tree>
  <model-data>
    <define-parameter name="SensorPfd"><float value="1e-3"/></define-parameter>
    <define-basic-event name="Sensor1"><parameter name="SensorPfd"/></define-basic-event>
    <define-basic-event name="Sensor2"><parameter name="SensorPfd"/></define-basic-event>
    <define-basic-event name="Sensor3"><parameter name="SensorPfd"/></define-basic-event>
    <define-basic-event name="Relays"><float value="2e-3"/></define-basic-event>
    <define-basic-event name="Software">
      <label>The trip software fails</label>
      <float value="1e-5"/>
    </define-basic-event>
  </model-data>
</opsa-mef>

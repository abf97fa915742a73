meta:
  id: mqtt
  title: MQTT 3.1, 3.1.1 and 5.0
  endian: be
  bit-endian: be
  encoding: UTF-8
  -dgmtap:
    ports: [tcp/1883]
    recognise: kind == kinds::connect and body.as<connect>.level >= 3
    type: kind
    summary: "{body}"
    pairs:
      - request: kind == kinds::connect
        reply: kind == kinds::connack
        key: 0 # With a key, they are paired even if the capture lacks the TCP handshake.
        within: 30s
        optional: true # A server may close the connection instead.
      - request: kind == kinds::pingreq
        reply: kind == kinds::pingresp
        key: 0
        within: 30s
      - request: kind == kinds::subscribe
        reply: kind == kinds::suback
        key: "kind == kinds::subscribe ? body.as<subscribe>.packet_id : body.as<suback>.packet_id"
        within: 30s
        optional: true
      - request: kind == kinds::unsubscribe
        reply: kind == kinds::unsuback
        key: "kind == kinds::unsubscribe ? body.as<unsubscribe>.packet_id : body.as<unsuback>.packet_id"
        within: 30s
        optional: true
      - request: kind == kinds::publish and qos != 0
        reply: kind == kinds::puback or kind == kinds::pubrec
        key: "kind == kinds::publish ? body.as<publish>.packet_id : body.as<acknowledgement>.packet_id"
        # No time is set, since the receiver may acknowledge on a later connection.
      - request: kind == kinds::pubrel
        reply: kind == kinds::pubcomp
        key: body.as<acknowledgement>.packet_id
    rules:
      - code: mqtt-flags
        when: >-
          kind != kinds::publish and kind != kinds::connect and phase != versions::v3_1
          and flags != (kind == kinds::pubrel or kind == kinds::subscribe or kind == kinds::unsubscribe ? 2 : 0)
        field: flags
        says: has the wrong flags in its first byte
        fix: The low four bits are 2 in PUBREL, SUBSCRIBE and UNSUBSCRIBE, and 0 in all others but PUBLISH.
      - code: mqtt-direction
        when: >-
          from_client
          ? kind == kinds::connack or kind == kinds::suback or kind == kinds::unsuback or kind == kinds::pingresp
          : kind == kinds::connect or kind == kinds::subscribe or kind == kinds::unsubscribe or kind == kinds::pingreq
        field: kind
        says: is a packet that only the other side may send
        fix: Check the number in the high four bits of the first byte.
doc: One MQTT control packet, after the OASIS standards.
params:
  - id: from_client
    type: bool
  - id: phase
    type: u1
    enum: versions
    doc: The version that CONNECT asked for.
seq:
  - id: kind
    type: b4
    enum: kinds
  - id: flags
    type: b4
    if: kind != kinds::publish
  - id: dup
    type: b1
    if: kind == kinds::publish
    doc: Whether this may be a repetition of an earlier PUBLISH.
  - id: qos
    type: b2
    if: kind == kinds::publish
    valid:
      max: 2
  - id: retain
    type: b1
    if: kind == kinds::publish
  - id: remaining_length
    type: varint
  - id: body
    size: remaining_length.value
    type:
      switch-on: kind
      cases:
        kinds::connect: connect
        kinds::connack: connack
        kinds::publish: publish
        kinds::puback: acknowledgement
        kinds::pubrec: acknowledgement
        kinds::pubrel: acknowledgement
        kinds::pubcomp: acknowledgement
        kinds::subscribe: subscribe
        kinds::suback: suback
        kinds::unsubscribe: unsubscribe
        kinds::unsuback: unsuback
        kinds::disconnect: reason_only
        kinds::auth: reason_only
        _: empty
types:
  connect:
    -dgmtap:
      summary: "client_id={client_id} level={level} keep_alive={keep_alive} username={username}"
      next-phase: "level % 0x80 == 5 ? versions::v5 : level % 0x80 == 3 ? versions::v3_1 : versions::v3_1_1"
      rules:
        - &nothing_follows
          code: trailing-bytes
          when: not _io.eof
          says: has bytes after its last field
    seq:
      - id: protocol_name
        type: string
        valid:
          expr: _.text == "MQTT" or _.text == "MQIsdp"
      - id: level
        type: u1
        doc: 3 for MQTT 3.1, 4 for 3.1.1, and 5 for 5.0. Bridges may set the high bit.
      - id: has_username
        type: b1
      - id: has_password
        type: b1
      - id: will_retain
        type: b1
      - id: will_qos
        type: b2
        valid:
          max: 2
      - id: has_will
        type: b1
      - id: clean_start
        type: b1
      - id: reserved
        type: b1
        valid:
          expr: not _ or level % 0x80 == 3
      - id: keep_alive
        type: u2
        doc: In seconds. 0 turns it off.
      - id: properties
        type: properties
        if: level % 0x80 == 5
      - id: client_id
        type: string
      - id: will_properties
        type: properties
        if: has_will and level % 0x80 == 5
      - id: will_topic
        type: string
        if: has_will
      - id: will_payload
        type: string
        if: has_will
      - id: username
        type: string
        if: has_username and not (level % 0x80 == 3 and _io.eof)
        doc: MQTT 3.1 lets the packet end before it, whatever the flag says.
      - id: password
        type: string
        if: has_password and not (level % 0x80 == 3 and _io.eof)
  connack:
    doc: A server that lacks version 5 refuses it in the older form, so the size tells the form.
    -dgmtap:
      summary: "{return_code}{reason} session_present={session_present}"
      rules: [*nothing_follows]
    seq:
      - id: reserved
        type: b7
      - id: session_present
        type: b1
      - id: return_code
        type: u1
        enum: return_codes
        if: _io.size == 2
      - id: reason
        type: u1
        enum: reasons
        if: _io.size != 2
      - id: properties
        type: properties
        if: _root.phase == versions::v5 and not _io.eof
  publish:
    -dgmtap:
      summary: "{topic} qos={_root.qos} packet_id={packet_id} {payload}"
    seq:
      - id: topic
        type: string
      - id: packet_id
        type: u2
        if: _root.qos != 0
        valid:
          min: 1
      - id: properties
        type: properties
        if: _root.phase == versions::v5
      - id: payload
        type: str
        size-eos: true
  acknowledgement:
    -dgmtap:
      summary: "packet_id={packet_id} {reason}"
      rules: [*nothing_follows]
    seq:
      - id: packet_id
        type: u2
      - id: reason
        type: u1
        enum: reasons
        if: _root.phase == versions::v5 and not _io.eof
      - id: properties
        type: properties
        if: _root.phase == versions::v5 and not _io.eof
  subscribe:
    -dgmtap:
      summary: "packet_id={packet_id} {subscriptions}"
    seq:
      - id: packet_id
        type: u2
        valid:
          min: 1
      - id: properties
        type: properties
        if: _root.phase == versions::v5
      - id: subscriptions
        type: subscription
        repeat: until
        repeat-until: _io.eof
  subscription:
    -dgmtap:
      summary: "{topic} qos={qos}"
    seq:
      - id: topic
        type: string
      - id: reserved
        type: b2
      - id: retain_handling
        type: b2
      - id: retain_as_published
        type: b1
      - id: no_local
        type: b1
      - id: qos
        type: b2
        valid:
          max: 2
  suback:
    -dgmtap:
      summary: "packet_id={packet_id} {grants}"
    seq:
      - id: packet_id
        type: u2
      - id: properties
        type: properties
        if: _root.phase == versions::v5
      - id: grants
        type: u1
        enum: grants
        repeat: until
        repeat-until: _io.eof
  unsubscribe:
    -dgmtap:
      summary: "packet_id={packet_id} {topic}"
    seq:
      - id: packet_id
        type: u2
        valid:
          min: 1
      - id: properties
        type: properties
        if: _root.phase == versions::v5
      - id: topic
        type: string
        repeat: until
        repeat-until: _io.eof
  unsuback:
    -dgmtap:
      summary: "packet_id={packet_id} {reason}"
      rules: [*nothing_follows]
    seq:
      - id: packet_id
        type: u2
      - id: properties
        type: properties
        if: _root.phase == versions::v5
      - id: reason
        type: u1
        enum: reasons
        repeat: eos
        if: _root.phase == versions::v5
  reason_only:
    -dgmtap:
      summary: "{reason}"
      rules: [*nothing_follows]
    seq:
      - id: reason
        type: u1
        enum: reasons
        if: _root.phase == versions::v5 and not _io.eof
      - id: properties
        type: properties
        if: _root.phase == versions::v5 and not _io.eof
  empty:
    -dgmtap:
      rules: [*nothing_follows]
    seq: []
  properties:
    -dgmtap:
      show: list
    seq:
      - id: length
        type: varint
      - id: list
        type: property_list
        size: length.value
  property_list:
    -dgmtap:
      show: entries
    seq:
      - id: entries
        type: property
        repeat: eos
  property:
    seq:
      - id: property
        type: u1
        enum: property_ids
        valid:
          in-enum: true
      - id: name
        type: string
        if: property == property_ids::user_property
      - id: value
        type:
          switch-on: property
          cases:
            property_ids::payload_format_indicator: u1
            property_ids::message_expiry_interval: u4
            property_ids::subscription_identifier: varint
            property_ids::session_expiry_interval: u4
            property_ids::server_keep_alive: u2
            property_ids::request_problem_information: u1
            property_ids::will_delay_interval: u4
            property_ids::request_response_information: u1
            property_ids::receive_maximum: u2
            property_ids::topic_alias_maximum: u2
            property_ids::topic_alias: u2
            property_ids::maximum_qos: u1
            property_ids::retain_available: u1
            property_ids::maximum_packet_size: u4
            property_ids::wildcard_subscription_available: u1
            property_ids::subscription_identifier_available: u1
            property_ids::shared_subscription_available: u1
            _: string
  string:
    doc: Text or binary data, after its length.
    -dgmtap:
      show: text
    seq:
      - id: length
        type: u2
      - id: text
        type: str
        size: length
  varint:
    doc: Seven bits to a byte, the lowest first. The high bit says that another byte follows.
    -dgmtap:
      show: value
    seq:
      - id: first
        type: u1
      - id: second
        type: u1
        if: first >= 0x80
      - id: third
        type: u1
        if: first >= 0x80 and second >= 0x80
      - id: fourth
        type: u1
        if: first >= 0x80 and second >= 0x80 and third >= 0x80
        valid:
          max: 0x7f
    instances:
      value:
        value: >-
          first < 0x80 ? first : first - 0x80 + 0x80 * (
          second < 0x80 ? second : second - 0x80 + 0x80 * (
          third < 0x80 ? third : third - 0x80 + 0x80 * fourth))
enums:
  # If a capture lacks the CONNECT, these are tried in order. Version 5 is first, since it is the easiest to rule out.
  versions:
    0: v5
    1: v3_1_1
    2: v3_1
  kinds:
    1: connect
    2: connack
    3: publish
    4: puback
    5: pubrec
    6: pubrel
    7: pubcomp
    8: subscribe
    9: suback
    10: unsubscribe
    11: unsuback
    12: pingreq
    13: pingresp
    14: disconnect
    15: auth
  return_codes:
    0: accepted
    1: unacceptable_protocol_version
    2: identifier_rejected
    3: server_unavailable
    4: bad_user_name_or_password
    5: not_authorized
  grants:
    0x00: qos_0
    0x01: qos_1
    0x02: qos_2
    0x80: failure
    0x83: implementation_specific_error
    0x87: not_authorized
    0x8f: topic_filter_invalid
    0x91: packet_identifier_in_use
    0x97: quota_exceeded
    0x9e: shared_subscriptions_not_supported
    0xa1: subscription_identifiers_not_supported
    0xa2: wildcard_subscriptions_not_supported
  reasons:
    0x00: success
    0x04: disconnect_with_will_message
    0x10: no_matching_subscribers
    0x11: no_subscription_existed
    0x18: continue_authentication
    0x19: reauthenticate
    0x80: unspecified_error
    0x81: malformed_packet
    0x82: protocol_error
    0x83: implementation_specific_error
    0x84: unsupported_protocol_version
    0x85: client_identifier_not_valid
    0x86: bad_user_name_or_password
    0x87: not_authorized
    0x88: server_unavailable
    0x89: server_busy
    0x8a: banned
    0x8b: server_shutting_down
    0x8c: bad_authentication_method
    0x8d: keep_alive_timeout
    0x8e: session_taken_over
    0x8f: topic_filter_invalid
    0x90: topic_name_invalid
    0x91: packet_identifier_in_use
    0x92: packet_identifier_not_found
    0x93: receive_maximum_exceeded
    0x94: topic_alias_invalid
    0x95: packet_too_large
    0x96: message_rate_too_high
    0x97: quota_exceeded
    0x98: administrative_action
    0x99: payload_format_invalid
    0x9a: retain_not_supported
    0x9b: qos_not_supported
    0x9c: use_another_server
    0x9d: server_moved
    0x9e: shared_subscriptions_not_supported
    0x9f: connection_rate_exceeded
    0xa0: maximum_connect_time
    0xa1: subscription_identifiers_not_supported
    0xa2: wildcard_subscriptions_not_supported
  property_ids:
    0x01: payload_format_indicator
    0x02: message_expiry_interval
    0x03: content_type
    0x08: response_topic
    0x09: correlation_data
    0x0b: subscription_identifier
    0x11: session_expiry_interval
    0x12: assigned_client_identifier
    0x13: server_keep_alive
    0x15: authentication_method
    0x16: authentication_data
    0x17: request_problem_information
    0x18: will_delay_interval
    0x19: request_response_information
    0x1a: response_information
    0x1c: server_reference
    0x1f: reason_string
    0x21: receive_maximum
    0x22: topic_alias_maximum
    0x23: topic_alias
    0x24: maximum_qos
    0x25: retain_available
    0x26: user_property
    0x27: maximum_packet_size
    0x28: wildcard_subscription_available
    0x29: subscription_identifier_available
    0x2a: shared_subscription_available

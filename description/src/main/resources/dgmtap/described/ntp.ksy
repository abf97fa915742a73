meta:
  id: ntp
  title: NTP and SNTP
  endian: be
  bit-endian: be
  encoding: UTF-8
  -dgmtap:
    ports: [udp/123]
    type: mode
    summary: "version={version} {body}"
    pairs:
      - request: mode == modes::client or mode == modes::symmetric_active
        reply: mode == modes::server or mode == modes::symmetric_passive
        key: >-
          mode == modes::client or mode == modes::symmetric_active
          ? body.as<time>.transmit_time : body.as<time>.origin_time
        # No time is set: a server may ignore a client, and in interleaved mode it echoes another time.
      - request: mode == modes::control and not body.as<control>.is_response
        reply: mode == modes::control and body.as<control>.is_response
        key: body.as<control>.sequence
doc: One NTP packet, after RFC 5905, with the extension fields of RFC 7822 and the control messages of RFC 9327.
seq:
  - id: leap
    type: b2
    enum: leaps
  - id: version
    type: b3
  - id: mode
    type: b3
    enum: modes
  - id: body
    type:
      switch-on: mode
      cases:
        modes::control: control
        modes::private: private
        _: time
types:
  time:
    -dgmtap:
      summary: "stratum={stratum} poll={poll} reference={reference_name}{reference_address} {kiss_code}"
      addresses: [reference_address]
      varies: [root_delay, root_dispersion, reference_time, receive_time, transmit_time, digest]
    seq:
      - id: stratum
        type: u1
        doc: 1 for a server with a reference clock, one more for each step from it, and 0 if not given.
      - id: poll
        type: s1
        doc: The interval between messages, as a power of two seconds.
      - id: precision
        type: s1
        doc: As a power of two seconds.
      - id: root_delay
        type: u4
        doc: In 1/65536 s.
      - id: root_dispersion
        type: u4
        doc: In 1/65536 s.
      - id: kiss_code
        type: strz
        size: 4
        if: stratum == 0
      - id: reference_name
        type: strz
        size: 4
        if: stratum == 1
      - id: reference_address
        size: 4
        if: stratum > 1
        doc: For a source on IPv6, the start of a hash of its address.
      - id: reference_time
        type: u8
        doc: Each time has the seconds since 1900 in its high half, and their fraction in its low half.
      - id: origin_time
        type: u8
      - id: receive_time
        type: u8
      - id: transmit_time
        type: u8
      - id: extensions
        type: extension
        repeat: until
        repeat-until: _io.size - _io.pos <= 24
        if: >-
          _root.version == 4 and _io.size > 72
          and first_length >= 16 and first_length % 4 == 0 and first_length <= _io.size - 48
      - id: key_id
        type: u4
        if: not _io.eof
      - id: digest
        size-eos: true
        if: not _io.eof
    instances:
      first_length:
        pos: 50
        type: u2
        if: _io.size > 72
        doc: The length of the first extension field, unless a long digest follows the header.
  extension:
    seq:
      - id: extension_type
        type: u2
      - id: length
        type: u2
        valid:
          min: 4
      - id: value
        size: length - 4
  control:
    -dgmtap:
      summary: "{operation} sequence={sequence} {data}"
    seq:
      - id: is_response
        type: b1
      - id: is_error
        type: b1
      - id: has_more
        type: b1
      - id: operation
        type: b5
        enum: operations
      - id: sequence
        type: u2
      - id: status
        type: u2
      - id: association_id
        type: u2
      - id: offset
        type: u2
      - id: count
        type: u2
      - id: data
        type: str
        size: count
      - id: padding_and_digest
        size-eos: true
  private:
    doc: Each implementation has its own layout.
    seq:
      - id: content
        size-eos: true
enums:
  leaps:
    0: no_warning
    1: add_second
    2: delete_second
    3: unsynchronized
  modes:
    0: unspecified
    1: symmetric_active
    2: symmetric_passive
    3: client
    4: server
    5: broadcast
    6: control
    7: private
  operations:
    1: read_status
    2: read_variables
    3: write_variables
    4: read_clock_variables
    5: write_clock_variables
    6: set_trap
    7: trap
    8: configure
    9: save_configuration
    10: read_mru
    11: read_ordered_list
    12: request_nonce
    31: unset_trap

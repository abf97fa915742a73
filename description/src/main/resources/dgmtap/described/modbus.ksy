meta:
  id: modbus
  title: Modbus/TCP
  endian: be
  bit-endian: be
  -dgmtap:
    ports: [tcp/502, udp/502]
    summary: "transaction_id={transaction_id} unit={pdu.unit} {pdu.data}"
    pairs:
      - request: from_client and pdu.unit != 0 and pdu.function != functions::diagnostics
        reply: not from_client
        key: transaction_id
        within: 10s
        only-when-asked: true
      # A broadcast has no reply, and nor has the diagnostic that silences a device.
      - request: from_client
        reply: not from_client
        key: transaction_id
doc: One request or response with its MBAP header, after the Modbus Application Protocol Specification 1.1b3.
params:
  - id: from_client
    type: bool
seq:
  - id: transaction_id
    type: u2
  - id: protocol_id
    contents: [0, 0]
  - id: length
    type: u2
    valid:
      min: 2
    doc: Counts the bytes that follow, from the unit on.
  - id: pdu
    type: pdu
    size: length
types:
  pdu:
    -dgmtap:
      type: function
      rules:
        - code: trailing-bytes
          when: not _io.eof
          says: has bytes after its last field
    seq:
      - id: unit
        type: u1
        doc: The device behind a gateway.
      - id: is_exception
        type: b1
      - id: function
        type: b7
        enum: functions
      - id: data
        type:
          # The function's code, plus 0x100 in a response. An exception is 0.
          switch-on: "is_exception ? 0 : function.to_i + (_root.from_client ? 0 : 0x100)"
          cases:
            0x000: exception
            0x001: range
            0x101: bits
            0x002: range
            0x102: bits
            0x003: range
            0x103: registers
            0x004: range
            0x104: registers
            0x005: single_value
            0x105: single_value
            0x006: single_value
            0x106: single_value
            0x007: empty
            0x107: exception_status
            0x008: diagnostic
            0x108: diagnostic
            0x00b: empty
            0x10b: event_counter
            0x00c: empty
            0x10c: counted_bytes
            0x00f: write_coils
            0x10f: range
            0x010: write_registers
            0x110: range
            0x011: empty
            0x111: counted_bytes
            0x014: counted_bytes
            0x114: counted_bytes
            0x015: counted_bytes
            0x115: counted_bytes
            0x016: mask_write
            0x116: mask_write
            0x017: read_write
            0x117: registers
            0x018: fifo_address
            0x118: fifo_queue
            0x02b: encapsulated
            0x12b: encapsulated
            _: other_function
  empty:
    seq: []
  exception:
    -dgmtap:
      type: '"exception"'
      summary: "{_parent.function} {exception_code}"
    seq:
      - id: exception_code
        type: u1
        enum: exception_codes
  other_function:
    doc: Vendors may define functions of their own.
    -dgmtap:
      type: '"other_function"'
      summary: "function={_parent.function} {content}"
    seq:
      - id: content
        size-eos: true
  range:
    seq:
      - id: address
        type: u2
        doc: Counts from 0.
      - id: quantity
        type: u2
  single_value:
    seq:
      - id: address
        type: u2
      - id: value
        type: u2
        doc: For a coil, 0xff00 is on and 0 is off.
  bits:
    -dgmtap:
      summary: "bits={bits}"
    seq:
      - id: byte_count
        type: u1
      - id: bits
        size: byte_count
        doc: The first address is the lowest bit of the first byte.
  registers:
    -dgmtap:
      summary: "registers={registers}"
    seq:
      - id: byte_count
        type: u1
        valid:
          expr: _ % 2 == 0
      - id: registers
        type: u2
        repeat: expr
        repeat-expr: byte_count / 2
  write_coils:
    -dgmtap:
      summary: "address={address} quantity={quantity} bits={bits}"
    seq:
      - id: address
        type: u2
      - id: quantity
        type: u2
      - id: byte_count
        type: u1
        valid: (quantity + 7) / 8
      - id: bits
        size: byte_count
  write_registers:
    -dgmtap:
      summary: "address={address} registers={registers}"
    seq:
      - id: address
        type: u2
      - id: quantity
        type: u2
      - id: byte_count
        type: u1
        valid: 2 * quantity
      - id: registers
        type: u2
        repeat: expr
        repeat-expr: quantity
  read_write:
    seq:
      - id: read_address
        type: u2
      - id: read_quantity
        type: u2
      - id: write
        type: write_registers
  mask_write:
    seq:
      - id: address
        type: u2
      - id: and_mask
        type: u2
      - id: or_mask
        type: u2
  exception_status:
    seq:
      - id: status
        type: u1
  diagnostic:
    seq:
      - id: sub_function
        type: u2
      - id: content
        size-eos: true
  event_counter:
    seq:
      - id: status
        type: u2
      - id: event_count
        type: u2
  counted_bytes:
    seq:
      - id: byte_count
        type: u1
      - id: content
        size: byte_count
  fifo_address:
    seq:
      - id: address
        type: u2
  fifo_queue:
    seq:
      - id: byte_count
        type: u2
      - id: fifo_count
        type: u2
      - id: registers
        type: u2
        repeat: eos
  encapsulated:
    seq:
      - id: mei_type
        type: u1
        doc: 14 reads the device's identification.
      - id: content
        size-eos: true
enums:
  functions:
    1: read_coils
    2: read_discrete_inputs
    3: read_holding_registers
    4: read_input_registers
    5: write_single_coil
    6: write_single_register
    7: read_exception_status
    8: diagnostics
    11: get_comm_event_counter
    12: get_comm_event_log
    15: write_multiple_coils
    16: write_multiple_registers
    17: report_server_id
    20: read_file_record
    21: write_file_record
    22: mask_write_register
    23: read_write_multiple_registers
    24: read_fifo_queue
    43: encapsulated_interface
  exception_codes:
    1: illegal_function
    2: illegal_data_address
    3: illegal_data_value
    4: server_device_failure
    5: acknowledge
    6: server_device_busy
    8: memory_parity_error
    10: gateway_path_unavailable
    11: gateway_target_failed_to_respond

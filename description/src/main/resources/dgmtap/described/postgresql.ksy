meta:
  id: postgresql
  title: PostgreSQL, protocol 3
  endian: be
  encoding: UTF-8
  -dgmtap:
    ports: [tcp/5432]
    recognise: >-
      from_client and (opening.body.code == codes::ssl_request or opening.body.code == codes::gssenc_request
      or opening.body.code.to_i >> 16 == 3 and opening.body.parameters.size > 1)
    hide: [first_byte, is_tls]
    summary: "{opening.body}{encryption}{frontend.body}{backend.body}"
    pairs:
      # A statement may run for any time, and a server that fails sends an error and closes.
      - request: >-
          from_client and not is_tls and (phase == phases::startup ? opening.body.code.to_i >> 16 == 3 : phase == phases::ready
          and (frontend.tag == frontend_tags::query or frontend.tag == frontend_tags::sync
          or frontend.tag == frontend_tags::function_call))
        reply: not from_client and phase != phases::negotiating and backend.tag == backend_tags::ready_for_query
      - request: >-
          from_client and not is_tls and phase == phases::startup
          and (opening.body.code == codes::ssl_request or opening.body.code == codes::gssenc_request)
        reply: not from_client and phase == phases::negotiating
        within: 60s
        optional: true
doc: One message, after the chapter "Frontend/Backend Protocol" of PostgreSQL's manual.
params:
  - id: from_client
    type: bool
  - id: phase
    type: u1
    enum: phases
seq:
  - id: tls
    type: tls
    if: is_tls
  - id: opening
    type: opening
    if: from_client and not is_tls and (phase == phases::startup or phase == phases::negotiating)
  - id: frontend
    type: frontend
    if: from_client and (phase == phases::ready or phase == phases::copying)
  - id: encryption
    type: encryption
    if: not from_client and phase == phases::negotiating
  - id: backend
    type: backend
    if: not from_client and phase != phases::negotiating
instances:
  first_byte:
    pos: 0
    type: u1
  is_tls:
    value: from_client and phase == phases::startup and first_byte == 0x16
types:
  tls:
    doc: The client may open with TLS, on the same port.
    -dgmtap:
      type: '"tls_handshake"'
      stop: true
    seq:
      - id: record_start
        contents: [0x16, 0x03]
      - id: minor_version
        type: u1
      - id: length
        type: u2
      - id: hello
        size: length
  opening:
    doc: The client's first message has no tag.
    seq:
      - id: length
        type: u4
        valid:
          min: 8
          max: 10004
      - id: body
        type: opening_body
        size: length - 4
  opening_body:
    -dgmtap:
      type: 'code.to_i >> 16 == 1234 ? code : codes::startup_message'
      summary: "{parameters if code.to_i >> 16 == 3} process_id={process_id}"
      next-phase: "code.to_i >> 16 == 1234 ? phases::negotiating : phases::ready"
      stop: code.to_i >> 16 == 2 # The messages of version 2 have no lengths.
    seq:
      - id: code
        type: u4
        enum: codes
        doc: The major and minor version, or 1234 and the number of a request.
      - id: parameters
        type: parameter
        repeat: until
        repeat-until: _.name == ""
        if: code.to_i >> 16 == 3
      - id: process_id
        type: u4
        if: code == codes::cancel_request
      - id: secret_key
        size-eos: true
        if: code == codes::cancel_request
  parameter:
    -dgmtap:
      summary: '{name if name != ""}{"=" if name != ""}{value}'
    seq:
      - id: name
        type: strz
      - id: value
        type: strz
        if: name != ""
  encryption:
    doc: The server's answer to a request for encryption.
    -dgmtap:
      type: '"encryption_response"'
      summary: "{answer}"
      next-phase: phases::startup
      stop: answer != answers::refused
    seq:
      - id: answer
        type: u1
        enum: answers
        valid:
          in-enum: true
  frontend:
    -dgmtap:
      type: tag
    seq:
      - id: tag
        type: u1
        enum: frontend_tags
      - id: length
        type: s4
        valid:
          min: 4
        doc: Counts itself, but not the tag.
      - id: body
        size: length - 4
        type:
          switch-on: tag
          cases:
            frontend_tags::query: query
            frontend_tags::parse: parse
            frontend_tags::bind: bind
            frontend_tags::describe: target
            frontend_tags::close: target
            frontend_tags::execute: execute
            frontend_tags::copy_fail: copy_fail
            frontend_tags::password_message: credentials
            frontend_tags::copy_data: data
            frontend_tags::function_call: data
            _: empty
  backend:
    -dgmtap:
      type: tag
      # While it takes the data of a COPY, the server ignores SYNC.
      next-phase: >-
        tag == backend_tags::copy_in_response ? phases::copying
        : tag == backend_tags::ready_for_query ? phases::ready : _root.phase
    seq:
      - id: tag
        type: u1
        enum: backend_tags
      - id: length
        type: s4
        valid:
          min: 4
        doc: Counts itself, but not the tag.
      - id: body
        size: length - 4
        type:
          switch-on: tag
          cases:
            backend_tags::authentication: authentication
            backend_tags::backend_key_data: key_data
            backend_tags::parameter_status: parameter
            backend_tags::ready_for_query: ready
            backend_tags::row_description: row_description
            backend_tags::data_row: data_row
            backend_tags::command_complete: command_complete
            backend_tags::error_response: notice
            backend_tags::notice_response: notice
            backend_tags::notification_response: notification
            backend_tags::parameter_description: parameter_description
            backend_tags::copy_in_response: copy_response
            backend_tags::copy_out_response: copy_response
            backend_tags::copy_both_response: copy_response
            backend_tags::negotiate_protocol_version: negotiation
            backend_tags::function_call_response: value
            backend_tags::copy_data: data
            _: empty
  empty:
    -dgmtap:
      rules:
        - &nothing_follows
          code: trailing-bytes
          when: not _io.eof
          says: has bytes after its last field
    seq: []
  data:
    -dgmtap:
      summary: "{data}"
    seq:
      - id: data
        type: str
        size-eos: true
  credentials:
    doc: A password, or a step of SASL or GSSAPI, whichever the server asked for.
    -dgmtap:
      summary: ""
    seq:
      - id: credentials
        type: str
        size-eos: true
  query:
    -dgmtap:
      summary: "{query}"
      rules: [*nothing_follows]
    seq:
      - id: query
        type: strz
  parse:
    -dgmtap:
      summary: "statement={statement} {query}"
      rules: [*nothing_follows]
    seq:
      - id: statement
        type: strz
      - id: query
        type: strz
      - id: parameter_count
        type: u2
      - id: type_oids
        type: u4
        repeat: expr
        repeat-expr: parameter_count
  bind:
    -dgmtap:
      summary: "statement={statement} portal={portal} {values}"
      rules: [*nothing_follows]
    seq:
      - id: portal
        type: strz
      - id: statement
        type: strz
      - id: format_count
        type: u2
      - id: formats
        type: u2
        enum: formats
        repeat: expr
        repeat-expr: format_count
      - id: value_count
        type: u2
      - id: values
        type: value
        repeat: expr
        repeat-expr: value_count
      - id: result_format_count
        type: u2
      - id: result_formats
        type: u2
        enum: formats
        repeat: expr
        repeat-expr: result_format_count
  value:
    -dgmtap:
      summary: '{value}{"NULL" if length < 0}'
    seq:
      - id: length
        type: s4
        valid:
          min: -1
        doc: -1 stands for NULL.
      - id: value
        type: str
        size: length
        if: length >= 0
  target:
    -dgmtap:
      summary: "{target} name={name}"
    seq:
      - id: target
        type: u1
        enum: targets
        valid:
          in-enum: true
      - id: name
        type: strz
  execute:
    seq:
      - id: portal
        type: strz
      - id: max_rows
        type: s4
        doc: 0 stands for no limit.
  copy_fail:
    seq:
      - id: reason
        type: strz
  authentication:
    -dgmtap:
      summary: "{method} {mechanisms}"
      varies: [challenge]
    seq:
      - id: method
        type: u4
        enum: methods
      - id: mechanisms
        type: strz
        repeat: until
        repeat-until: _ == ""
        if: method == methods::sasl
      - id: challenge
        type: str
        size-eos: true
        if: not _io.eof
  key_data:
    -dgmtap:
      summary: "process_id={process_id}"
      varies: [process_id, secret_key]
    seq:
      - id: process_id
        type: u4
      - id: secret_key
        size-eos: true
  ready:
    -dgmtap:
      summary: "{status}"
      rules: [*nothing_follows]
    seq:
      - id: status
        type: u1
        enum: statuses
        valid:
          in-enum: true
  row_description:
    -dgmtap:
      summary: "{columns}"
      rules: [*nothing_follows]
    seq:
      - id: column_count
        type: u2
      - id: columns
        type: column
        repeat: expr
        repeat-expr: column_count
  column:
    -dgmtap:
      summary: "{name}"
      varies: [table_oid]
    seq:
      - id: name
        type: strz
      - id: table_oid
        type: u4
      - id: column_number
        type: s2
      - id: type_oid
        type: u4
      - id: type_size
        type: s2
      - id: type_modifier
        type: s4
      - id: format
        type: u2
        enum: formats
  data_row:
    -dgmtap:
      summary: "{values}"
      rules: [*nothing_follows]
    seq:
      - id: value_count
        type: u2
      - id: values
        type: value
        repeat: expr
        repeat-expr: value_count
  command_complete:
    -dgmtap:
      summary: "{command_tag}"
    seq:
      - id: command_tag
        type: strz
  notice:
    -dgmtap:
      summary: "{parts}"
    seq:
      - id: parts
        type: notice_part
        repeat: until
        repeat-until: _.part == parts::end
  notice_part:
    -dgmtap:
      summary: "{text if part == parts::localized_severity or part == parts::sqlstate or part == parts::message}"
    seq:
      - id: part
        type: u1
        enum: parts
      - id: text
        type: strz
        if: part != parts::end
  notification:
    -dgmtap:
      varies: [process_id]
    seq:
      - id: process_id
        type: u4
      - id: channel
        type: strz
      - id: payload
        type: strz
  parameter_description:
    seq:
      - id: parameter_count
        type: u2
      - id: type_oids
        type: u4
        repeat: expr
        repeat-expr: parameter_count
  copy_response:
    seq:
      - id: format
        type: u1
        enum: formats
      - id: column_count
        type: u2
      - id: formats
        type: u2
        enum: formats
        repeat: expr
        repeat-expr: column_count
  negotiation:
    seq:
      - id: newest_version
        type: u4
      - id: option_count
        type: u4
      - id: unknown_options
        type: strz
        repeat: expr
        repeat-expr: option_count
enums:
  phases:
    0: startup
    1: ready
    2: copying
    3: negotiating
  codes:
    0x00030000: startup_message
    80877102: cancel_request
    80877103: ssl_request
    80877104: gssenc_request
  answers:
    0x45: error # E
    0x47: gssapi # G
    0x4e: refused # N
    0x53: tls # S
  frontend_tags:
    0x42: bind # B
    0x43: close # C
    0x44: describe # D
    0x45: execute # E
    0x46: function_call # F
    0x48: flush # H
    0x50: parse # P
    0x51: query # Q
    0x53: sync # S
    0x58: terminate # X
    0x63: copy_done # c
    0x64: copy_data # d
    0x66: copy_fail # f
    0x70: password_message # p
  backend_tags:
    0x31: parse_complete # 1
    0x32: bind_complete # 2
    0x33: close_complete # 3
    0x41: notification_response # A
    0x43: command_complete # C
    0x44: data_row # D
    0x45: error_response # E
    0x47: copy_in_response # G
    0x48: copy_out_response # H
    0x49: empty_query_response # I
    0x4b: backend_key_data # K
    0x4e: notice_response # N
    0x52: authentication # R
    0x53: parameter_status # S
    0x54: row_description # T
    0x56: function_call_response # V
    0x57: copy_both_response # W
    0x5a: ready_for_query # Z
    0x63: copy_done # c
    0x64: copy_data # d
    0x6e: no_data # n
    0x73: portal_suspended # s
    0x74: parameter_description # t
    0x76: negotiate_protocol_version # v
  methods:
    0: ok
    2: kerberos_v5
    3: cleartext_password
    5: md5_password
    7: gss
    8: gss_continue
    9: sspi
    10: sasl
    11: sasl_continue
    12: sasl_final
  statuses:
    0x45: failed_transaction # E
    0x49: idle # I
    0x54: in_transaction # T
  targets:
    0x50: portal # P
    0x53: statement # S
  formats:
    0: text
    1: binary
  parts:
    0x00: end
    0x43: sqlstate # C
    0x44: detail # D
    0x46: file # F
    0x48: hint # H
    0x4c: line # L
    0x4d: message # M
    0x50: position # P
    0x52: routine # R
    0x53: localized_severity # S
    0x56: severity # V
    0x57: where # W
    0x63: column # c
    0x64: data_type # d
    0x6e: constraint # n
    0x70: internal_position # p
    0x71: internal_query # q
    0x73: schema # s
    0x74: table # t

meta:
  id: redis
  title: Redis, in RESP2 and RESP3
  encoding: UTF-8
  -dgmtap:
    ports: [tcp/6379]
    summary: "{request}{inline}{reply}"
    hide: [marker]
    pairs:
      - request: >-
          from_client and phase == phases::replying and marker.to_i != 0x16
          and (marker == kinds::array ? request.count.value > 0 : inline.text != "" and inline.text != "\r")
        reply: not from_client and marker != kinds::push
        # No time is set: a command may block, and SHUTDOWN has no reply.
doc: One command or one reply, after the specification of the Redis serialization protocol.
params:
  - id: from_client
    type: bool
  - id: phase
    type: u1
    enum: phases
seq:
  - id: request
    type: request
    if: from_client and marker == kinds::array
  - id: inline
    type: inline
    if: from_client and marker != kinds::array and marker.to_i != 0x16
  - id: tls
    type: tls
    if: from_client and marker.to_i == 0x16
  - id: reply
    type: reply
    if: not from_client
instances:
  marker:
    pos: 0
    type: u1
    enum: kinds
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
        type: u2be
      - id: hello
        size: length
  request:
    -dgmtap:
      type: '"command"'
      # The arguments of AUTH and HELLO may hold a password.
      summary: >-
        {command} {arguments if command.text != "AUTH" and command.text != "auth"
        and command.text != "HELLO" and command.text != "hello"}
      hide: [star, ends_replies]
      next-phase: "count.value > 0 and ends_replies ? phases::streaming : _root.phase"
      stop: >-
        count.value > 0
        and (command.text == "PSYNC" or command.text == "psync" or command.text == "SYNC" or command.text == "sync")
    seq:
      - id: star
        contents: "*"
      - id: count
        type: number
      - id: command
        type: argument
        if: count.value > 0
      - id: arguments
        type: argument
        repeat: expr
        repeat-expr: count.value - 1
        if: count.value > 1
    instances:
      ends_replies:
        doc: Whether commands and replies no longer alternate after this command.
        if: count.value > 0
        value: >-
          command.text == "SUBSCRIBE" or command.text == "subscribe"
          or command.text == "PSUBSCRIBE" or command.text == "psubscribe"
          or command.text == "SSUBSCRIBE" or command.text == "ssubscribe"
          or command.text == "UNSUBSCRIBE" or command.text == "unsubscribe"
          or command.text == "PUNSUBSCRIBE" or command.text == "punsubscribe"
          or command.text == "MONITOR" or command.text == "monitor"
          or count.value == 3 and (command.text == "CLIENT" or command.text == "client")
          and (arguments[0].text == "REPLY" or arguments[0].text == "reply")
  argument:
    -dgmtap:
      show: text
    seq:
      - id: dollar
        contents: $
      - id: length
        type: number
        valid:
          expr: _.value >= 0
      - id: text
        type: str
        size: length.value
      - id: end
        contents: [0x0d, 0x0a]
  inline:
    doc: A command as it is typed into telnet.
    -dgmtap:
      type: '"inline_command"'
      show: command_line
      stop: command_line == "SYNC" or command_line.length > 5 and command_line.substring(0, 6) == "PSYNC "
    seq:
      - id: text
        type: str
        terminator: 0x0a
    instances:
      command_line:
        value: >-
          text.length > 0 and text.substring(text.length - 1, text.length) == "\r"
          ? text.substring(0, text.length - 1) : text
  reply:
    -dgmtap:
      type: value.kind
      show: value
    seq:
      - id: value
        type: value
  value:
    -dgmtap:
      summary: '{text}{"null" if is_null} [{elements}] {annotated}'
      hide: [end, is_blob, is_aggregate, is_null]
    seq:
      - id: kind
        type: u1
        enum: kinds
        valid:
          in-enum: true
      - id: length
        type: number
        if: is_blob or is_aggregate
      - id: text
        type:
          switch-on: is_blob
          cases:
            true: blob
            false: line
        if: "is_blob ? length.value >= 0 : not is_aggregate and kind != kinds::null_value"
      - id: end
        contents: [0x0d, 0x0a]
        if: kind == kinds::null_value
      - id: elements
        type: value
        repeat: expr
        repeat-expr: "kind == kinds::map or kind == kinds::attribute ? 2 * length.value : length.value"
        if: is_aggregate and length.value >= 0
        doc: In a map or an attribute, keys and values alternate.
      - id: annotated
        type: value
        if: kind == kinds::attribute
        doc: The value that the attribute is about.
    instances:
      is_blob:
        value: kind == kinds::bulk_string or kind == kinds::bulk_error or kind == kinds::verbatim_string
      is_aggregate:
        value: >-
          kind == kinds::array or kind == kinds::map or kind == kinds::set or kind == kinds::push
          or kind == kinds::attribute
      is_null:
        value: kind == kinds::null_value or (is_blob or is_aggregate) and length.value < 0
  line:
    -dgmtap:
      show: text
    seq:
      - id: text
        type: str
        terminator: 0x0d
      - id: line_feed
        contents: [0x0a]
  blob:
    -dgmtap:
      show: text
    seq:
      - id: text
        type: str
        size: _parent.length.value
      - id: end
        contents: [0x0d, 0x0a]
  number:
    doc: A length in decimal digits, -1 for null, or a question mark before data that is streamed in pieces.
    -dgmtap:
      show: value
      stop: digits == [0x3f] # Redis itself never streams.
    seq:
      - id: digits
        terminator: 0x0d
        valid:
          expr: _.length > 0 and _.length < 19 and (_.min >= 0x30 and _.max <= 0x39 or _ == [0x2d, 0x31] or _ == [0x3f])
      - id: line_feed
        contents: [0x0a]
    instances:
      value:
        value: 'digits == [0x3f] ? -1 : digits.to_s("ASCII").to_i'
enums:
  phases:
    0: replying
    1: streaming
  kinds:
    0x21: bulk_error
    0x23: boolean
    0x24: bulk_string
    0x25: map
    0x28: big_number
    0x2a: array
    0x2b: simple_string
    0x2c: double
    0x2d: error
    0x3a: integer
    0x3d: verbatim_string
    0x3e: push
    0x5f: null_value
    0x7c: attribute
    0x7e: set

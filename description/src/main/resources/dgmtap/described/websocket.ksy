meta:
  id: websocket
  title: WebSocket over HTTP/1.1
  endian: be
  bit-endian: be
  encoding: UTF-8
  -dgmtap:
    recognise: from_client and request.headers.last.has_seen_key
    summary: "{request}{response}{frame}"
    pairs:
      - request: phase == phases::handshake and from_client
        reply: phase == phases::handshake and not from_client and (response.status >= "200" or response.status == "101")
        within: 60s
        optional: true
      - request: phase == phases::open and frame.opcode == opcodes::ping
        reply: phase == phases::open and frame.opcode == opcodes::pong
        key: frame.data
        # No time is set: of several pings, only the latest needs a pong.
doc: One message of the opening handshake, or one frame, after RFC 6455.
params:
  - id: from_client
    type: bool
  - id: phase
    type: u1
    enum: phases
seq:
  - id: request
    type: request
    if: phase == phases::handshake and from_client
  - id: response
    type: response
    if: phase == phases::handshake and not from_client
  - id: frame
    type: frame
    if: phase == phases::open
types:
  request:
    -dgmtap:
      type: '"http_request"'
      summary: "{method} {target}"
      stop: not headers.last.has_seen_key and method != "GET" # A body may follow.
    seq:
      - id: method
        type: str
        terminator: 0x20
        valid:
          expr: _ >= "A" and _ < "["
      - id: target
        type: str
        terminator: 0x20
      - id: version
        type: line(false)
        valid:
          expr: _.text == "HTTP/1.1" or _.text == "HTTP/1.0" or _.text == "HTTP/2.0"
      - id: headers
        type: line(_index > 0 and headers[_index - 1].has_seen_key)
        repeat: until
        repeat-until: _.text == ""
  response:
    -dgmtap:
      type: '"http_response"'
      summary: "{status} {reason}"
      next-phase: 'status == "101" ? phases::open : phases::handshake'
      stop: 'status == "101" ? not headers.last.has_seen_key : status >= "200"'
      hide: [http, rest]
      varies: [headers]
    seq:
      - id: http
        contents: HTTP/1.
      - id: minor_version
        type: str
        terminator: 0x20
      - id: status
        type: str
        size: 3
      - id: rest
        type: line(false)
      - id: headers
        type: line(_index > 0 and headers[_index - 1].has_seen_key)
        repeat: until
        repeat-until: _.text == ""
    instances:
      reason:
        value: 'rest.text == "" ? "" : rest.text.substring(1, rest.text.length)'
  line:
    -dgmtap:
      show: text
    params:
      - id: had_seen_key
        type: bool
    seq:
      - id: text
        type: str
        terminator: 0x0d
      - id: line_feed
        contents: [0x0a]
    instances:
      start:
        value: 'text.length < 14 ? "" : text.substring(0, 14)'
      has_seen_key:
        doc: Whether this header or an earlier one belongs to WebSocket.
        value: had_seen_key or start == "Sec-WebSocket-" or start == "Sec-Websocket-" or start == "sec-websocket-"
  frame:
    -dgmtap:
      type: opcode
      summary: '{"fragment" if not fin} {"compressed" if rsv1} {text}{data}{close}'
      varies: [masking_key]
      rules:
        - code: websocket-masking
          when: masked != _root.from_client
          field: masked
          says: is masked by a server, or not masked by a client
          fix: A client masks every frame, and a server masks none.
        - code: websocket-control-frame
          when: opcode.to_i >= 8 and (not fin or short_length > 125)
          field: short_length
          says: is a control frame that is fragmented or longer than 125 bytes
          fix: Set FIN in CLOSE, PING and PONG, and keep their payload to 125 bytes.
        - code: websocket-length
          when: short_length == 126 and length < 126 or short_length == 127 and length < 0x10000
          field: short_length
          says: does not give its length in the shortest form
          fix: Use the 16-bit length from 126 bytes on, and the 64-bit length from 65,536 bytes on.
    seq:
      - id: fin
        type: b1
        doc: Whether this is the last fragment of its message.
      - id: rsv1
        type: b1
        doc: With the extension permessage-deflate, whether the message is compressed.
      - id: rsv2
        type: b1
      - id: rsv3
        type: b1
      - id: opcode
        type: b4
        enum: opcodes
      - id: masked
        type: b1
      - id: short_length
        type: b7
      - id: long_length
        if: short_length >= 126
        type:
          switch-on: short_length
          cases:
            126: u2
            127: u8
      - id: masking_key
        size: 4
        if: masked
      - id: text
        type: text
        size: length
        process: "xor(masked ? masking_key : [0])"
        if: opcode == opcodes::text and not rsv1
      - id: data
        size: length
        process: "xor(masked ? masking_key : [0])"
        if: opcode != opcodes::close and (opcode != opcodes::text or rsv1)
      - id: close
        type: close
        size: length
        process: "xor(masked ? masking_key : [0])"
        if: opcode == opcodes::close and length > 0
    instances:
      length:
        value: "short_length < 126 ? short_length : long_length"
  text:
    -dgmtap:
      show: text
    seq:
      - id: text
        type: str
        size-eos: true
  close:
    -dgmtap:
      summary: "{code} {reason}"
      rules:
        - code: websocket-close-code
          when: code.to_i < 1000 or code.to_i == 1005 or code.to_i == 1006 or code.to_i == 1015
          field: code
          says: has a status code that must not be sent
          fix: Send 1000 for a normal close, as two bytes with the high one first, or no payload at all.
    seq:
      - id: code
        type: u2
        enum: close_codes
      - id: reason
        type: str
        size-eos: true
enums:
  phases:
    0: handshake
    1: open
  opcodes:
    0: continuation
    1: text
    2: binary
    8: close
    9: ping
    10: pong
  close_codes:
    1000: normal
    1001: going_away
    1002: protocol_error
    1003: unsupported_data
    1007: invalid_payload
    1008: policy_violation
    1009: too_big
    1010: extension_required
    1011: internal_error
    1012: service_restart
    1013: try_again_later
    1014: bad_gateway

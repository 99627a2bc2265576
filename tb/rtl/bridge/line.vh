// The computer's end of the serial line: it sends requests, and checks the replies and the lamps.
localparam DIVISOR = 4;
localparam [7:0] READ = 1, WRITE = 2, END = 8'hc0, ESCAPE = 8'hdb;

reg reset = 1, rx = 1;
reg [7:0] number = 0;
reg [31:0] crc;
wire tx, intact, damaged;
integer intact_due = 0, intact_seen = 0, damaged_due = 0, damaged_seen = 0;

// The latest bytes of a reply: its number, bus and expected number, a word, and the checksum.
reg [87:0] reply;
reg [7:0] heard;
reg escaped = 0;
integer heard_count = 0;

initial
    forever begin
        @(posedge clk);
        if (!reset && !tx) begin
            repeat (8) begin
                repeat (DIVISOR) @(posedge clk);
                heard = {tx, heard[7:1]};
            end
            repeat (DIVISOR) @(posedge clk);
            if (heard != END && heard != ESCAPE) begin
                reply = {!escaped ? heard : heard == 8'hdc ? END : ESCAPE, reply[87:8]};
                heard_count = heard_count + 1;
            end
            escaped = heard == ESCAPE;
        end
    end

always @(posedge clk)
    if (!reset) begin
        intact_seen  <= intact_seen + intact;
        damaged_seen <= damaged_seen + damaged;
    end

task send_raw(input [7:0] value);
    integer position;
    for (position = 0; position < 10; position = position + 1) begin
        rx = {1'b1, value, 1'b0} >> position;
        repeat (DIVISOR) tick;
    end
endtask

task send(input [31:0] bytes, input integer count);
    repeat (count) begin
        if (bytes[7:0] == END || bytes[7:0] == ESCAPE) send_raw(ESCAPE);
        send_raw(bytes[7:0] == END ? 8'hdc : bytes[7:0] == ESCAPE ? 8'hdd : bytes[7:0]);
        crc = crc ^ bytes[7:0];
        repeat (8) crc = crc >> 1 ^ (crc[0] ? 32'hedb88320 : 32'd0);
        bytes = bytes >> 8;
    end
endtask

task request(input [7:0] kind, input [7:0] bus, input [7:0] address, input [31:0] data,
             input damage);
    begin
        crc = ~0;
        send({bus, bus, number, kind}, 4);
        send(address, 1);
        if (kind == WRITE) send(data, 4);
        send(~crc ^ damage, 4);
        send_raw(END);
        repeat (40) tick;
        if (damage) damaged_due = damaged_due + 1;
        else intact_due = intact_due + 1;
        if (kind == WRITE && !damage) number = number + 1;
        `EXPECT("the lamps", {intact_seen, damaged_seen}, {intact_due, damaged_due})
    end
endtask

task expect_word(input [7:0] bus, input [7:0] address, input [31:0] due);
    begin
        heard_count = 0;
        request(READ, bus, address, 0, 0);
        while (heard_count < 11) tick;
        `EXPECT("the reply", reply[55:0], {due, number, bus, number})
    end
endtask

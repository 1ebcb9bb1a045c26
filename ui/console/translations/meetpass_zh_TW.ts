<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="zh_TW" sourcelanguage="en">
  <!-- Translated by a language model, in the terms of Taiwan Railway's CTC and ARS specification. -->
  <context>
    <name>meetpass</name>
    <message>
      <source>&amp;Alarms</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>警報(&amp;A)</translation>
    </message>
    <message>
      <source>&amp;Help</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>說明(&amp;H)</translation>
    </message>
    <message>
      <source>&amp;Route</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>進路(&amp;R)</translation>
    </message>
    <message>
      <source>&amp;Station</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>車站(&amp;S)</translation>
    </message>
    <message>
      <source>&amp;Train</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>列車(&amp;T)</translation>
    </message>
    <message>
      <source>&amp;View</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>檢視(&amp;V)</translation>
    </message>
    <message>
      <source>A train is being admitted to {segment}</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>有列車正在進入{segment}</translation>
    </message>
    <message>
      <source>ARS processor</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>ARS 處理裝置</translation>
    </message>
    <message>
      <source>ARS processor link down</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>ARS 處理裝置斷訊</translation>
    </message>
    <message>
      <source>ARS silent for 10 s</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>ARS 斷訊 10 秒</translation>
    </message>
    <message>
      <source>ARS silent for 90 s (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>ARS 斷訊 90 秒（閃）</translation>
    </message>
    <message>
      <source>Abandon</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>放棄</translation>
    </message>
    <message>
      <source>Accepted: {command}</source>
      <extracomment>ui/console/prompt.py</extracomment>
      <translation>已受理：{command}</translation>
    </message>
    <message>
      <source>Acknowledge</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>確認警報</translation>
    </message>
    <message>
      <source>Acknowledge all</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>全部確認</translation>
    </message>
    <message>
      <source>Acknowledged</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>已確認</translation>
    </message>
    <message>
      <source>Actual, ~forecast</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>實績、~預估</translation>
    </message>
    <message>
      <source>Add a stop</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>臨時停車</translation>
    </message>
    <message>
      <source>Add an extra train</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>加開臨時列車</translation>
    </message>
    <message>
      <source>Alarm</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>警報內容</translation>
    </message>
    <message>
      <source>Alarm for each delay of (minutes)</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>誤點監視時間（分）</translation>
    </message>
    <message>
      <source>Alarm {code} of level {level} at {name}: {state}</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>{name} 發生 {level} 級警報 {code}：{state}</translation>
    </message>
    <message>
      <source>Alarms</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>警報</translation>
    </message>
    <message>
      <source>All of today</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>本日全部</translation>
    </message>
    <message>
      <source>Alternative</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>替代進路</translation>
    </message>
    <message>
      <source>Application data for {name}</source>
      <extracomment>ctc/fieldbus/ocs/session.py</extracomment>
      <translation>給 {name} 的應用資料</translation>
    </message>
    <message>
      <source>At</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>地點</translation>
    </message>
    <message>
      <source>At its last stop</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>到達終點站</translation>
    </message>
    <message>
      <source>At its last stop (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>到達終點站（閃）</translation>
    </message>
    <message>
      <source>Auto</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>自動</translation>
    </message>
    <message>
      <source>Automatic (U)</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>自動 (U)</translation>
    </message>
    <message>
      <source>Automatic block signal</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>自動閉塞號誌機</translation>
    </message>
    <message>
      <source>Automatic control of the signal</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>號誌機自動控制</translation>
    </message>
    <message>
      <source>Automatic control of the train</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>列車自動控制</translation>
    </message>
    <message>
      <source>Automatic mode</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>自動進路控制</translation>
    </message>
    <message>
      <source>Bad bytes on the connection of unit {unit}: {cause}</source>
      <extracomment>ctc/fieldbus/ocs/session.py</extracomment>
      <translation>單元 {unit} 的連線收到錯誤資料：{cause}</translation>
    </message>
    <message>
      <source>Being released</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>解鎖中</translation>
    </message>
    <message>
      <source>Being released behind a train</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>列車通過後解鎖中</translation>
    </message>
    <message>
      <source>Being set</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>控制中</translation>
    </message>
    <message>
      <source>Block not complete</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>封鎖未完成</translation>
    </message>
    <message>
      <source>Block not yet complete</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>封鎖未完成</translation>
    </message>
    <message>
      <source>Block not yet complete (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>封鎖未完成（閃）</translation>
    </message>
    <message>
      <source>Block track or line</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>封鎖股道或路線</translation>
    </message>
    <message>
      <source>Blocked</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>封鎖</translation>
    </message>
    <message>
      <source>Blocks</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>封鎖</translation>
    </message>
    <message>
      <source>By</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>依據</translation>
    </message>
    <message>
      <source>Calls at</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>停車站</translation>
    </message>
    <message>
      <source>Cancel for the rest of the day</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>本日停駛</translation>
    </message>
    <message>
      <source>Cancel route</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>取消進路</translation>
    </message>
    <message>
      <source>Cancel train</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>列車停駛</translation>
    </message>
    <message>
      <source>Cancelled</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>停駛</translation>
    </message>
    <message>
      <source>Cannot be set now: {cause}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>目前無法設定：{cause}</translation>
    </message>
    <message>
      <source>Carries</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>旅客／貨物</translation>
    </message>
    <message>
      <source>Catenary dead</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>電車線斷電</translation>
    </message>
    <message>
      <source>Catenary outages</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>電車線斷電區間監視</translation>
    </message>
    <message>
      <source>Central (C)</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>中央 (C)</translation>
    </message>
    <message>
      <source>Central faults</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>中央裝置故障監視</translation>
    </message>
    <message>
      <source>Central mode</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>調度員控制</translation>
    </message>
    <message>
      <source>Change number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>變更車次</translation>
    </message>
    <message>
      <source>Change running</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>運轉整理</translation>
    </message>
    <message>
      <source>Change threshold</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>變更監視時間</translation>
    </message>
    <message>
      <source>Change track</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>變更股道</translation>
    </message>
    <message>
      <source>Choose a row first.</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>請先選擇一列。</translation>
    </message>
    <message>
      <source>Choose the exit for {signal}: a signal, a track or a line.</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>請選擇{signal}的進路到點：號誌機、股道或路線。</translation>
    </message>
    <message>
      <source>Chosen entrance</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>已選的起點</translation>
    </message>
    <message>
      <source>Class</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>列車種別</translation>
    </message>
    <message>
      <source>Classes</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>列車種別</translation>
    </message>
    <message>
      <source>Click an entrance signal, then an exit, to set a route. Right-click anything for its commands.</source>
      <extracomment>ui/console/prompt.py</extracomment>
      <translation>依序點選起點號誌機與到點即可設定進路。在任何對象上按右鍵可開啟其指令。</translation>
    </message>
    <message>
      <source>Close the panel in use</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>關閉目前的畫面</translation>
    </message>
    <message>
      <source>Closed to the road</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>反應中（遮斷）</translation>
    </message>
    <message>
      <source>Command</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>指令</translation>
    </message>
    <message>
      <source>Commands for what is under the cursor</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>游標所在對象的指令</translation>
    </message>
    <message>
      <source>Confirm</source>
      <extracomment>ui/console/prompt.py</extracomment>
      <translation>確認</translation>
    </message>
    <message>
      <source>Connected</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>連線中</translation>
    </message>
    <message>
      <source>Control</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>控制</translation>
    </message>
    <message>
      <source>Control in progress (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>控制中（閃）</translation>
    </message>
    <message>
      <source>Control sent, no answer yet</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>控制中，尚無回應</translation>
    </message>
    <message>
      <source>Count</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>次數</translation>
    </message>
    <message>
      <source>Covers</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>範圍</translation>
    </message>
    <message>
      <source>Dead</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>斷電</translation>
    </message>
    <message>
      <source>Decision</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>運轉整理內容</translation>
    </message>
    <message>
      <source>Decisions</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>運轉整理記錄</translation>
    </message>
    <message>
      <source>Delay threshold of rank {rank}</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>等級 {rank} 的誤點監視時間</translation>
    </message>
    <message>
      <source>Delay thresholds</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>誤點監視設定</translation>
    </message>
    <message>
      <source>Delete number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>刪除車次</translation>
    </message>
    <message>
      <source>Departure permission</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>出發准許</translation>
    </message>
    <message>
      <source>Departure permitted</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>出發許可</translation>
    </message>
    <message>
      <source>Departure time</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>出發時刻</translation>
    </message>
    <message>
      <source>Direction in which the line is worked</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>運轉方向</translation>
    </message>
    <message>
      <source>Dispatcher</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>調度員</translation>
    </message>
    <message>
      <source>Dwell (seconds)</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>停車時間（秒）</translation>
    </message>
    <message>
      <source>Electric lock normal</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>電鎖定位</translation>
    </message>
    <message>
      <source>Electric lock not normal</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>電鎖非定位</translation>
    </message>
    <message>
      <source>Electric lock not normal (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>電鎖非定位（閃）</translation>
    </message>
    <message>
      <source>Entrance</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>起點</translation>
    </message>
    <message>
      <source>Equipment</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>裝置</translation>
    </message>
    <message>
      <source>Every signal is under automatic control</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>所有號誌機均為自動控制</translation>
    </message>
    <message>
      <source>Every train has finished</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>所有列車均已到達終點</translation>
    </message>
    <message>
      <source>Exit</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>到點</translation>
    </message>
    <message>
      <source>FAULT</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>故障</translation>
    </message>
    <message>
      <source>Faster</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>加快</translation>
    </message>
    <message>
      <source>Fault</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>故障</translation>
    </message>
    <message>
      <source>Fill in “{field}”.</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>請填寫「{field}」。</translation>
    </message>
    <message>
      <source>Find a train or a station</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>尋找車次或車站</translation>
    </message>
    <message>
      <source>Find a train or a station (Ctrl+F)</source>
      <extracomment>ui/console/search.py</extracomment>
      <translation>尋找車次或車站 (Ctrl+F)</translation>
    </message>
    <message>
      <source>Finished</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>已到達終點</translation>
    </message>
    <message>
      <source>Fit to the window</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>配合視窗大小</translation>
    </message>
    <message>
      <source>Flickering indication</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>表示閃跳</translation>
    </message>
    <message>
      <source>Float or dock the panel in use</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>浮動或停駐目前的畫面</translation>
    </message>
    <message>
      <source>Follow</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>跟隨</translation>
    </message>
    <message>
      <source>Freight</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>貨物</translation>
    </message>
    <message>
      <source>Full screen</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>全螢幕</translation>
    </message>
    <message>
      <source>Give a whole number from {least} to {most}.</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>請輸入 {least} 至 {most} 的整數。</translation>
    </message>
    <message>
      <source>Give it its next working</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>設定繼走、折返車次</translation>
    </message>
    <message>
      <source>Go to the panel</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>回到盤面</translation>
    </message>
    <message>
      <source>Go to the place</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>前往該地點</translation>
    </message>
    <message>
      <source>HH:MM, or leave empty to hold until released</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>HH:MM；留空則留置到解除為止</translation>
    </message>
    <message>
      <source>Hand back to automatic</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>恢復自動控制</translation>
    </message>
    <message>
      <source>Held</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>留置</translation>
    </message>
    <message>
      <source>High wind</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>強風</translation>
    </message>
    <message>
      <source>Hold</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>留置列車</translation>
    </message>
    <message>
      <source>In Local mode. A starting signal also needs departure permission.</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>就地模式。出發號誌機另需出發准許。</translation>
    </message>
    <message>
      <source>In the way of a refused command</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>造成指令被拒的妨礙</translation>
    </message>
    <message>
      <source>In use</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>使用中</translation>
    </message>
    <message>
      <source>Inject</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>發生</translation>
    </message>
    <message>
      <source>Insert number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>插入車次</translation>
    </message>
    <message>
      <source>Instructor</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>教官台</translation>
    </message>
    <message>
      <source>Its next stop</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>下一停車站</translation>
    </message>
    <message>
      <source>Journey</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>行駛區間</translation>
    </message>
    <message>
      <source>Keyboard cursor</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>鍵盤游標</translation>
    </message>
    <message>
      <source>Keys</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>按鍵</translation>
    </message>
    <message>
      <source>Last known position</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>最後已知位置</translation>
    </message>
    <message>
      <source>Lasts (min)</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>持續分鐘數</translation>
    </message>
    <message>
      <source>Late</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>誤點</translation>
    </message>
    <message>
      <source>Late indications</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>表示延遲</translation>
    </message>
    <message>
      <source>Legend</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>圖例</translation>
    </message>
    <message>
      <source>Level crossing</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>平交道</translation>
    </message>
    <message>
      <source>Level crossing fault</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>平交道故障</translation>
    </message>
    <message>
      <source>Level crossing fault (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>平交道故障（閃）</translation>
    </message>
    <message>
      <source>Level crossing worked by starting routes</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>與出發有關的平交道</translation>
    </message>
    <message>
      <source>Level crossings</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>平交道狀態監視</translation>
    </message>
    <message>
      <source>Lie</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>方位</translation>
    </message>
    <message>
      <source>Lift block</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>解除封鎖</translation>
    </message>
    <message>
      <source>Lineside</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>沿線設備</translation>
    </message>
    <message>
      <source>Link</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>傳送線路</translation>
    </message>
    <message>
      <source>Link lost</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>斷訊</translation>
    </message>
    <message>
      <source>Link status</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>傳送線路監視</translation>
    </message>
    <message>
      <source>Live</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>通電</translation>
    </message>
    <message>
      <source>Local (L)</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>就地 (L)</translation>
    </message>
    <message>
      <source>Local mode</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>就地控制</translation>
    </message>
    <message>
      <source>Local panel</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>就地控制盤</translation>
    </message>
    <message>
      <source>Locked</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>鎖錠</translation>
    </message>
    <message>
      <source>Lost indications</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>表示遺失</translation>
    </message>
    <message>
      <source>MAINT</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>保養</translation>
    </message>
    <message>
      <source>MT</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>保</translation>
    </message>
    <message>
      <source>Maintenance area</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>保養區</translation>
    </message>
    <message>
      <source>Maintenance call</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>維修呼喚</translation>
    </message>
    <message>
      <source>Maintenance is permitted at {place}</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{place}准保養中</translation>
    </message>
    <message>
      <source>Maintenance permitted</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>准保養</translation>
    </message>
    <message>
      <source>Manual</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>手動</translation>
    </message>
    <message>
      <source>Manual signals</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>手動號誌機</translation>
    </message>
    <message>
      <source>Meets</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>交會</translation>
    </message>
    <message>
      <source>Menu</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>選單</translation>
    </message>
    <message>
      <source>Minutes</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>分鐘</translation>
    </message>
    <message>
      <source>Minutes late</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>誤點分鐘</translation>
    </message>
    <message>
      <source>Mode</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>模式</translation>
    </message>
    <message>
      <source>Mode: {mode}</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>模式：{mode}</translation>
    </message>
    <message>
      <source>More trains behind</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>客滿燈：還有其他列車</translation>
    </message>
    <message>
      <source>Move a meet or an overtake</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>變更交會站或待避站</translation>
    </message>
    <message>
      <source>Move along the line</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>沿路線移動</translation>
    </message>
    <message>
      <source>Move number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>搬移車次</translation>
    </message>
    <message>
      <source>Move the cursor</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>移動游標</translation>
    </message>
    <message>
      <source>Moving</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>扳轉中</translation>
    </message>
    <message>
      <source>Mute</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>靜音</translation>
    </message>
    <message>
      <source>New</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>未確認</translation>
    </message>
    <message>
      <source>New alarms: {count}</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>未確認警報：{count}</translation>
    </message>
    <message>
      <source>New, now over</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>未確認，已恢復</translation>
    </message>
    <message>
      <source>Next stop</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>下一停車站</translation>
    </message>
    <message>
      <source>Next working</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>繼走、折返車次</translation>
    </message>
    <message>
      <source>No alarms</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>沒有警報</translation>
    </message>
    <message>
      <source>No blocks</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>沒有封鎖</translation>
    </message>
    <message>
      <source>No central faults today</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>本日無中央裝置故障</translation>
    </message>
    <message>
      <source>No classes</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>沒有列車種別</translation>
    </message>
    <message>
      <source>No decisions yet</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>尚無運轉整理</translation>
    </message>
    <message>
      <source>No incidents</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>沒有事故</translation>
    </message>
    <message>
      <source>No new alarms</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>無未確認警報</translation>
    </message>
    <message>
      <source>No points</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>沒有轉轍器</translation>
    </message>
    <message>
      <source>No route leads from {signal} to {exit}.</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>{signal}沒有通往{exit}的進路。</translation>
    </message>
    <message>
      <source>No routes</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>沒有進路</translation>
    </message>
    <message>
      <source>No signalling faults today</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>本日無號誌裝置故障</translation>
    </message>
    <message>
      <source>No station is called “{words}”.</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>沒有名為「{words}」的車站。</translation>
    </message>
    <message>
      <source>No stations</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>沒有車站</translation>
    </message>
    <message>
      <source>No stored routes</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>沒有儲存的進路</translation>
    </message>
    <message>
      <source>No train has been seen beyond {circuit}</source>
      <extracomment>ctc/interlocking/release.py</extracomment>
      <translation>{circuit}前方尚未檢知列車</translation>
    </message>
    <message>
      <source>No train has used {route}</source>
      <extracomment>ctc/interlocking/release.py</extracomment>
      <translation>尚無列車使用{route}</translation>
    </message>
    <message>
      <source>No train or station matches “{words}”.</source>
      <extracomment>ui/console/search.py</extracomment>
      <translation>沒有符合「{words}」的車次或車站。</translation>
    </message>
    <message>
      <source>No trains</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>沒有列車</translation>
    </message>
    <message>
      <source>Normal</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>定位</translation>
    </message>
    <message>
      <source>Not in the timetable</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>不在時刻表中</translation>
    </message>
    <message>
      <source>Not set</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>未設定</translation>
    </message>
    <message>
      <source>Not started</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>尚未始發</translation>
    </message>
    <message>
      <source>Not taken</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>未採用</translation>
    </message>
    <message>
      <source>Nothing has come from the centre for 10 seconds. Every indication is unknown.</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>中央已斷訊 10 秒，所有表示均為不明。</translation>
    </message>
    <message>
      <source>Notice</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>注意</translation>
    </message>
    <message>
      <source>Now</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>立即</translation>
    </message>
    <message>
      <source>Occupied</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>有車</translation>
    </message>
    <message>
      <source>Off automatic</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>手動控制</translation>
    </message>
    <message>
      <source>Offered, not yet on a track</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>待始發，尚未進入股道</translation>
    </message>
    <message>
      <source>On this desk</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>本調度台</translation>
    </message>
    <message>
      <source>On time</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>準點</translation>
    </message>
    <message>
      <source>Only the centre can permit a departure</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>只有中央能給予出發准許</translation>
    </message>
    <message>
      <source>Open the station or the train</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>開啟車站或列車</translation>
    </message>
    <message>
      <source>Open to the road</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>開放通行</translation>
    </message>
    <message>
      <source>Order</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>順序</translation>
    </message>
    <message>
      <source>Other level crossing</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>與出發無關的平交道</translation>
    </message>
    <message>
      <source>Other train</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>對象列車</translation>
    </message>
    <message>
      <source>Outcome</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>結果</translation>
    </message>
    <message>
      <source>Over</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>已恢復</translation>
    </message>
    <message>
      <source>Overview</source>
      <extracomment>ui/console/panels.py</extracomment>
      <translation>全視圖</translation>
    </message>
    <message>
      <source>Panel</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>盤面</translation>
    </message>
    <message>
      <source>Passengers</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>旅客</translation>
    </message>
    <message>
      <source>Pause</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>暫停</translation>
    </message>
    <message>
      <source>Paused</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>暫停中</translation>
    </message>
    <message>
      <source>Pick the entrance, then the exit, then set the route</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>依序選擇起點、到點，再設定進路</translation>
    </message>
    <message>
      <source>Plan</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>計畫</translation>
    </message>
    <message>
      <source>Points</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>轉轍器</translation>
    </message>
    <message>
      <source>Points failed</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>轉轍器故障</translation>
    </message>
    <message>
      <source>Points failed (double flash)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>轉轍器故障（雙閃）</translation>
    </message>
    <message>
      <source>Points failure</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>轉轍器故障</translation>
    </message>
    <message>
      <source>Points moving</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>轉轍器扳轉中</translation>
    </message>
    <message>
      <source>Points moving (single flash)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>轉轍器扳轉中（單閃）</translation>
    </message>
    <message>
      <source>Points normal</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>轉轍器定位</translation>
    </message>
    <message>
      <source>Points reverse</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>轉轍器反位</translation>
    </message>
    <message>
      <source>Position</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>佔線地點</translation>
    </message>
    <message>
      <source>Possible exit</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>可選的到點</translation>
    </message>
    <message>
      <source>Power</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>供電</translation>
    </message>
    <message>
      <source>Quit</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>結束</translation>
    </message>
    <message>
      <source>Rank</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>等級</translation>
    </message>
    <message>
      <source>Ready to set: {route}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>可設定：{route}</translation>
    </message>
    <message>
      <source>Ready to start</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>待始發</translation>
    </message>
    <message>
      <source>Reason</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>原因</translation>
    </message>
    <message>
      <source>Refused: {cause}</source>
      <extracomment>ui/console/prompt.py</extracomment>
      <translation>拒絕：{cause}</translation>
    </message>
    <message>
      <source>Region</source>
      <extracomment>ui/console/panels.py</extracomment>
      <translation>區域</translation>
    </message>
    <message>
      <source>Release hold</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>解除留置</translation>
    </message>
    <message>
      <source>Remove stored route</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>取消進路儲存</translation>
    </message>
    <message>
      <source>Repair</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>修復</translation>
    </message>
    <message>
      <source>Reset the arrangement</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>重設畫面配置</translation>
    </message>
    <message>
      <source>Reverse</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>反位</translation>
    </message>
    <message>
      <source>Road</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>道路</translation>
    </message>
    <message>
      <source>Route</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>進路</translation>
    </message>
    <message>
      <source>Route locked</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>進路鎖錠</translation>
    </message>
    <message>
      <source>Route preview</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>進路預覽</translation>
    </message>
    <message>
      <source>Route to</source>
      <extracomment>ui/console/controls/menus.py</extracomment>
      <translation>設定進路至</translation>
    </message>
    <message>
      <source>Rule {number}</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>原則 {number}</translation>
    </message>
    <message>
      <source>Running</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>行駛中</translation>
    </message>
    <message>
      <source>Running late</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>誤點中</translation>
    </message>
    <message>
      <source>S&amp;creens</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>畫面(&amp;C)</translation>
    </message>
    <message>
      <source>SH</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>調</translation>
    </message>
    <message>
      <source>SHUNT</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>調車</translation>
    </message>
    <message>
      <source>Second panel</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>第二盤面</translation>
    </message>
    <message>
      <source>Seconds</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>秒數</translation>
    </message>
    <message>
      <source>Section</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>區間</translation>
    </message>
    <message>
      <source>Select a home or starting signal first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇進站或出發號誌機。</translation>
    </message>
    <message>
      <source>Select a starting signal first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇出發號誌機。</translation>
    </message>
    <message>
      <source>Select a station first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇車站。</translation>
    </message>
    <message>
      <source>Select a station track or a line first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇股道或路線。</translation>
    </message>
    <message>
      <source>Select a train first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇列車。</translation>
    </message>
    <message>
      <source>Select a train number window first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇車次窗。</translation>
    </message>
    <message>
      <source>Select a train on the panel or in the list.</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>請在盤面或列表中選擇列車。</translation>
    </message>
    <message>
      <source>Select points first.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>請先選擇轉轍器。</translation>
    </message>
    <message>
      <source>Selected train</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>所選列車</translation>
    </message>
    <message>
      <source>Selected: {subject}</source>
      <extracomment>ui/console/prompt.py</extracomment>
      <translation>已選擇：{subject}</translation>
    </message>
    <message>
      <source>Send</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>送出</translation>
    </message>
    <message>
      <source>Set</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>設定</translation>
    </message>
    <message>
      <source>Set route – {route}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>進路設定：{route}</translation>
    </message>
    <message>
      <source>Severity</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>等級</translation>
    </message>
    <message>
      <source>Shunt permission</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>調車准許</translation>
    </message>
    <message>
      <source>Shunting is permitted at {place}</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{place}准調車中</translation>
    </message>
    <message>
      <source>Shunting permitted</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>准調車</translation>
    </message>
    <message>
      <source>Si&amp;mulation</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>模擬(&amp;M)</translation>
    </message>
    <message>
      <source>Signal</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>號誌機</translation>
    </message>
    <message>
      <source>Signal at proceed</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>號誌進行</translation>
    </message>
    <message>
      <source>Signal at stop</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>號誌險阻</translation>
    </message>
    <message>
      <source>Signal failed</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>號誌機故障</translation>
    </message>
    <message>
      <source>Signal failure</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>號誌機故障</translation>
    </message>
    <message>
      <source>Signalling faults</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>號誌裝置故障監視</translation>
    </message>
    <message>
      <source>Signals</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>號誌機</translation>
    </message>
    <message>
      <source>Simulation</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>模擬</translation>
    </message>
    <message>
      <source>Skip a stop</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>改為通過</translation>
    </message>
    <message>
      <source>Slower</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>減慢</translation>
    </message>
    <message>
      <source>Speed</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>速度</translation>
    </message>
    <message>
      <source>Speed restriction</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>慢行</translation>
    </message>
    <message>
      <source>Start a route here</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>以此為進路起點</translation>
    </message>
    <message>
      <source>Starts in (min)</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>幾分鐘後開始</translation>
    </message>
    <message>
      <source>State</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>狀態</translation>
    </message>
    <message>
      <source>State unknown</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>狀態不明</translation>
    </message>
    <message>
      <source>Station</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>車站</translation>
    </message>
    <message>
      <source>Station detail</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>詳視圖</translation>
    </message>
    <message>
      <source>Station equipment fault</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>站裝置故障</translation>
    </message>
    <message>
      <source>Station lamps</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>站燈</translation>
    </message>
    <message>
      <source>Station link down</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>傳送線路斷訊</translation>
    </message>
    <message>
      <source>Station silent for 10 s (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>車站斷訊 10 秒（閃）</translation>
    </message>
    <message>
      <source>Stations from first to last, with commas between</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>由始發站到終點站，以逗號分隔</translation>
    </message>
    <message>
      <source>Stopped</source>
      <extracomment>ui/console/clock.py</extracomment>
      <translation>已停止</translation>
    </message>
    <message>
      <source>Store</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>儲存</translation>
    </message>
    <message>
      <source>Store route – {route}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>進路儲存：{route}</translation>
    </message>
    <message>
      <source>Stored route</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>儲存的進路</translation>
    </message>
    <message>
      <source>Stored routes</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>儲存監視</translation>
    </message>
    <message>
      <source>Swap numbers</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>交換車次</translation>
    </message>
    <message>
      <source>Taken</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>採用</translation>
    </message>
    <message>
      <source>Target</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>對象</translation>
    </message>
    <message>
      <source>The centre answered {name}, not unit {unit}</source>
      <extracomment>ctc/fieldbus/ocs/controller.py</extracomment>
      <translation>中央回應的是 {name}，而非單元 {unit}</translation>
    </message>
    <message>
      <source>The centre could not answer: {cause}</source>
      <extracomment>ui/console/desk.py</extracomment>
      <translation>中央無法回應：{cause}</translation>
    </message>
    <message>
      <source>The centre did not answer.</source>
      <extracomment>ui/console/desk.py</extracomment>
      <translation>中央無回應。</translation>
    </message>
    <message>
      <source>The centre has not permitted a departure from {signal}</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>中央尚未對{signal}給予出發准許</translation>
    </message>
    <message>
      <source>The centre's protocol version {version} is too old</source>
      <extracomment>ctc/fieldbus/ocs/controller.py</extracomment>
      <translation>中央的通訊協定版本 {version} 過舊</translation>
    </message>
    <message>
      <source>The connection of unit {unit} has closed</source>
      <extracomment>ctc/fieldbus/ocs/session.py</extracomment>
      <translation>單元 {unit} 的連線已關閉</translation>
    </message>
    <message>
      <source>The connection of unit {unit} is closing down</source>
      <extracomment>ctc/fieldbus/ocs/session.py</extracomment>
      <translation>單元 {unit} 的連線正在關閉</translation>
    </message>
    <message>
      <source>The connection procedure was not completed in time</source>
      <extracomment>ctc/fieldbus/ocs/session.py</extracomment>
      <translation>連線程序未及時完成</translation>
    </message>
    <message>
      <source>The depot does not say so</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>機務段未通報</translation>
    </message>
    <message>
      <source>The interlocking has no such control</source>
      <extracomment>ctc/interlocking/interlocking.py</extracomment>
      <translation>聯鎖裝置無此控制</translation>
    </message>
    <message>
      <source>The other end of unit {unit} disconnected: {reason}</source>
      <extracomment>ctc/fieldbus/ocs/session.py</extracomment>
      <translation>單元 {unit} 的對方已斷線：{reason}</translation>
    </message>
    <message>
      <source>The simulation has stopped. The panel shows its last state. {cause}</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>模擬已停止，盤面顯示的是最後狀態。{cause}</translation>
    </message>
    <message>
      <source>There is nothing here that this can happen to.</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>此處沒有可發生此狀況的對象。</translation>
    </message>
    <message>
      <source>Third panel</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>第三盤面</translation>
    </message>
    <message>
      <source>This desk to the centre</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>本調度台至中央</translation>
    </message>
    <message>
      <source>This layout has no catenary</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>此路線沒有電車線</translation>
    </message>
    <message>
      <source>This layout has no level crossings</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>此路線沒有平交道</translation>
    </message>
    <message>
      <source>This number no longer exists.</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>此車次已不存在。</translation>
    </message>
    <message>
      <source>This panel works only while the station is in Local mode.</source>
      <extracomment>ui/console/local_panel.py</extracomment>
      <translation>此控制盤僅在車站為就地模式時有效。</translation>
    </message>
    <message>
      <source>Throw points normal</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>轉轍器扳轉至定位</translation>
    </message>
    <message>
      <source>Throw points reverse</source>
      <extracomment>ui/console/controls/signalling.py</extracomment>
      <translation>轉轍器扳轉至反位</translation>
    </message>
    <message>
      <source>Time</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>時刻</translation>
    </message>
    <message>
      <source>Timed release</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>時間解鎖</translation>
    </message>
    <message>
      <source>Timed release (flashes)</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>時間解鎖（閃）</translation>
    </message>
    <message>
      <source>To window</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>目標車次窗</translation>
    </message>
    <message>
      <source>Track</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>股道</translation>
    </message>
    <message>
      <source>Track circuit failure</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>軌道電路故障</translation>
    </message>
    <message>
      <source>Track clear</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>軌道無車</translation>
    </message>
    <message>
      <source>Track diagram</source>
      <extracomment>ui/console/panel/view.py</extracomment>
      <translation>路線盤面</translation>
    </message>
    <message>
      <source>Track or line</source>
      <extracomment>ui/console/lists/settings.py</extracomment>
      <translation>股道或路線</translation>
    </message>
    <message>
      <source>Track or line obstructed</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>股道或路線障礙</translation>
    </message>
    <message>
      <source>Train</source>
      <extracomment>ui/console/lists/decisions.py</extracomment>
      <translation>車次</translation>
    </message>
    <message>
      <source>Train approaching the home signal</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>列車接近進站號誌機</translation>
    </message>
    <message>
      <source>Train delayed</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>列車延誤</translation>
    </message>
    <message>
      <source>Train does not start</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>列車未開出</translation>
    </message>
    <message>
      <source>Train number</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>車次</translation>
    </message>
    <message>
      <source>Train number window of {segment}</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>{segment}的車次窗</translation>
    </message>
    <message>
      <source>Train number windows</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>車次窗</translation>
    </message>
    <message>
      <source>Train positions</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>列車位置表</translation>
    </message>
    <message>
      <source>Train routed automatically, heading right</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>自動控制的列車，向右行駛</translation>
    </message>
    <message>
      <source>Train routed by hand</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>手動控制的列車</translation>
    </message>
    <message>
      <source>Train stalls</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>列車故障停車</translation>
    </message>
    <message>
      <source>Trains</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>列車</translation>
    </message>
    <message>
      <source>Trk</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>股</translation>
    </message>
    <message>
      <source>Trouble</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>狀況</translation>
    </message>
    <message>
      <source>Turn short</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>縮短行駛區間</translation>
    </message>
    <message>
      <source>Unit {unit} has connected</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>單元 {unit} 已連線</translation>
    </message>
    <message>
      <source>Unit {unit} has connected again, so its old connection is closed</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>單元 {unit} 已重新連線，原連線關閉</translation>
    </message>
    <message>
      <source>Unit {unit} has fallen silent</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>單元 {unit} 斷訊</translation>
    </message>
    <message>
      <source>Unit {unit} has started again</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>單元 {unit} 已重新啟動</translation>
    </message>
    <message>
      <source>Unit {unit} is refused: it is unknown</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>拒絕單元 {unit}：未登錄</translation>
    </message>
    <message>
      <source>Unit {unit} is refused: its site data version is {found}, not {wanted}</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>拒絕單元 {unit}：站場資料版本為 {found}，應為 {wanted}</translation>
    </message>
    <message>
      <source>Unit {unit} is refused: protocol version {version} is too old</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>拒絕單元 {unit}：通訊協定版本 {version} 過舊</translation>
    </message>
    <message>
      <source>Unit {unit} was held up for too long to trust what it receives</source>
      <extracomment>ctc/fieldbus/ocs/controller.py</extracomment>
      <translation>單元 {unit} 停滯過久，收到的資料不可信</translation>
    </message>
    <message>
      <source>Unknown</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>不明</translation>
    </message>
    <message>
      <source>Until</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>留置至</translation>
    </message>
    <message>
      <source>Until repaired</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>直到修復</translation>
    </message>
    <message>
      <source>Urgent</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>緊急</translation>
    </message>
    <message>
      <source>Wall panel</source>
      <extracomment>ui/console/panels.py</extracomment>
      <translation>行車表示盤</translation>
    </message>
    <message>
      <source>Warning</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>警告</translation>
    </message>
    <message>
      <source>Warning: {cause}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>警告：{cause}</translation>
    </message>
    <message>
      <source>Whole railway</source>
      <extracomment>ui/console/panels.py</extracomment>
      <translation>全線</translation>
    </message>
    <message>
      <source>Why it waits</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>等候原因</translation>
    </message>
    <message>
      <source>Wind 20 to 25 m/s</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>風速 20 至 25 m/s</translation>
    </message>
    <message>
      <source>Wind above 25 m/s</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>風速超過 25 m/s</translation>
    </message>
    <message>
      <source>Wind below 20 m/s</source>
      <extracomment>ui/console/panel/legend.py</extracomment>
      <translation>風速未達 20 m/s</translation>
    </message>
    <message>
      <source>Working</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>正常</translation>
    </message>
    <message>
      <source>Zoom in</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>放大</translation>
    </message>
    <message>
      <source>Zoom in, zoom out, fit</source>
      <extracomment>ui/console/shortcuts.py</extracomment>
      <translation>放大、縮小、配合視窗</translation>
    </message>
    <message>
      <source>Zoom out</source>
      <extracomment>ui/console/menu_bar.py</extracomment>
      <translation>縮小</translation>
    </message>
    <message>
      <source>all signals at the station are held at stop</source>
      <extracomment>ctc/fieldbus/krsa/centre_end.py</extracomment>
      <translation>該站所有號誌機均保持險阻</translation>
    </message>
    <message>
      <source>anemometer {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 風速計</translation>
    </message>
    <message>
      <source>another route is set for it</source>
      <extracomment>ars/setter.py</extracomment>
      <translation>已為其設定其他進路</translation>
    </message>
    <message>
      <source>automatic route setting is out of action</source>
      <extracomment>ars/centre.py</extracomment>
      <translation>自動進路控制停止運作</translation>
    </message>
    <message>
      <source>catenary section {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 電車線區間</translation>
    </message>
    <message>
      <source>electric lock {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 電鎖</translation>
    </message>
    <message>
      <source>it waited too long for the link</source>
      <extracomment>ctc/fieldbus/krsa/master.py</extracomment>
      <translation>等待傳送線路逾時</translation>
    </message>
    <message>
      <source>km/h</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>km/h</translation>
    </message>
    <message>
      <source>level crossing {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 平交道</translation>
    </message>
    <message>
      <source>line {number}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>第 {number} 線</translation>
    </message>
    <message>
      <source>m/s</source>
      <extracomment>ui/console/instructor.py</extracomment>
      <translation>m/s</translation>
    </message>
    <message>
      <source>muted</source>
      <extracomment>ui/console/lists/alarms.py</extracomment>
      <translation>已靜音</translation>
    </message>
    <message>
      <source>no answer to the control of {element}</source>
      <extracomment>ars/equipment.py</extracomment>
      <translation>{element}的控制無回應</translation>
    </message>
    <message>
      <source>points {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 轉轍器</translation>
    </message>
    <message>
      <source>route {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 進路</translation>
    </message>
    <message>
      <source>signal {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 號誌機</translation>
    </message>
    <message>
      <source>standard KRSA equipment has no such control</source>
      <extracomment>ctc/fieldbus/krsa/centre_end.py</extracomment>
      <translation>標準 KRSA 設備無此控制</translation>
    </message>
    <message>
      <source>the depot at {place}</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{place}機務段</translation>
    </message>
    <message>
      <source>the home signal of {place}</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{place}進站號誌機</translation>
    </message>
    <message>
      <source>the line has closed</source>
      <extracomment>ctc/fieldbus/krsa/master.py</extracomment>
      <translation>傳送線路已關閉</translation>
    </message>
    <message>
      <source>the link to {place} is down</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{place}傳送線路斷訊</translation>
    </message>
    <message>
      <source>the station does not answer</source>
      <extracomment>ctc/fieldbus/krsa/master.py</extracomment>
      <translation>站裝置無回應</translation>
    </message>
    <message>
      <source>the station equipment at {place} has a fault</source>
      <extracomment>ars/equipment.py</extracomment>
      <translation>{place}站裝置故障</translation>
    </message>
    <message>
      <source>the station gave two different answers to one message</source>
      <extracomment>ctc/fieldbus/krsa/master.py</extracomment>
      <translation>站裝置對同一訊息作出兩種不同回應</translation>
    </message>
    <message>
      <source>the station refuses the message</source>
      <extracomment>ctc/fieldbus/krsa/master.py</extracomment>
      <translation>站裝置拒絕此訊息</translation>
    </message>
    <message>
      <source>the {start}–{finish} line</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{start}–{finish}間路線</translation>
    </message>
    <message>
      <source>there is no indication from {track}</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{track}無表示</translation>
    </message>
    <message>
      <source>to {place}</source>
      <extracomment>ui/console/panel/fans.py</extracomment>
      <translation>往{place}</translation>
    </message>
    <message>
      <source>track circuit {name} at {place}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {name} 軌道電路</translation>
    </message>
    <message>
      <source>train {number}</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>{number} 次</translation>
    </message>
    <message>
      <source>{anemometer} reads 20 to 25 m/s</source>
      <extracomment>ars/equipment.py</extracomment>
      <translation>{anemometer}風速 20 至 25 m/s</translation>
    </message>
    <message>
      <source>{anemometer} reads over 25 m/s</source>
      <extracomment>ars/equipment.py</extracomment>
      <translation>{anemometer}風速超過 25 m/s</translation>
    </message>
    <message>
      <source>{before} → {after}</source>
      <extracomment>ui/console/terms.py</extracomment>
      <translation>{before} → {after}</translation>
    </message>
    <message>
      <source>{circuit} is locked by {route}</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{circuit}已被{route}鎖錠</translation>
    </message>
    <message>
      <source>{circuit} is occupied</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{circuit}有車</translation>
    </message>
    <message>
      <source>{circuit} shows occupied with no train known</source>
      <extracomment>ars/equipment.py</extracomment>
      <translation>{circuit}表示有車，但無對應車次</translation>
    </message>
    <message>
      <source>{command} off – {subject}</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>解除{command}：{subject}</translation>
    </message>
    <message>
      <source>{command} on – {subject}</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>設定{command}：{subject}</translation>
    </message>
    <message>
      <source>{command} – {subject}</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>{command}：{subject}</translation>
    </message>
    <message>
      <source>{command}: there is no “{field}” to choose.</source>
      <extracomment>ui/console/controls/verbs.py</extracomment>
      <translation>{command}：沒有可選的「{field}」。</translation>
    </message>
    <message>
      <source>{decision} (dispatcher)</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{decision}（調度員）</translation>
    </message>
    <message>
      <source>{decision} (rule {rule})</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{decision}（原則 {rule}）</translation>
    </message>
    <message>
      <source>{equipment} has failed</source>
      <extracomment>ars/equipment.py</extracomment>
      <translation>{equipment}故障</translation>
    </message>
    <message>
      <source>{index} of {count}: {way}</source>
      <extracomment>ui/console/controls/routes.py</extracomment>
      <translation>{index}／{count}：{way}</translation>
    </message>
    <message>
      <source>{kind} {journey}
{position} · {control}</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>{kind} {journey}
{position} · {control}</translation>
    </message>
    <message>
      <source>{line} is occupied in the other direction</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{line}有對向列車</translation>
    </message>
    <message>
      <source>{line} is set for the other direction</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{line}的運轉方向相反</translation>
    </message>
    <message>
      <source>{lock} is not normal</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{lock}非定位</translation>
    </message>
    <message>
      <source>{minutes} min</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{minutes} 分</translation>
    </message>
    <message>
      <source>{minutes} min late</source>
      <extracomment>ui/console/panel/tips.py</extracomment>
      <translation>誤點 {minutes} 分</translation>
    </message>
    <message>
      <source>{name} does not take that control</source>
      <extracomment>ctc/interlocking/interlocking.py</extracomment>
      <translation>{name}不接受此控制</translation>
    </message>
    <message>
      <source>{name} is {state}</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>{name} 為 {state}</translation>
    </message>
    <message>
      <source>{name} of unit {unit} has not reported, and is unknown</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>單元 {unit} 的 {name} 未回報，狀態不明</translation>
    </message>
    <message>
      <source>{name} would not go off, so its unit is disconnected</source>
      <extracomment>ctc/fieldbus/ocs/connection.py</extracomment>
      <translation>{name} 無法關閉，已中斷其單元的連線</translation>
    </message>
    <message>
      <source>{packet} for {name} was not delivered in time</source>
      <extracomment>ctc/fieldbus/ocs/session.py</extracomment>
      <translation>給 {name} 的 {packet} 未及時送達</translation>
    </message>
    <message>
      <source>{packet} for {name} was rejected: {reason}</source>
      <extracomment>ctc/fieldbus/ocs/session.py</extracomment>
      <translation>給 {name} 的 {packet} 遭拒絕：{reason}</translation>
    </message>
    <message>
      <source>{place} is in Local mode</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{place}為就地模式</translation>
    </message>
    <message>
      <source>{place} is not in Local mode</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{place}非就地模式</translation>
    </message>
    <message>
      <source>{place} is shunting</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{place}調車中</translation>
    </message>
    <message>
      <source>{place} is under maintenance</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{place}保養中</translation>
    </message>
    <message>
      <source>{place} is worked by the dispatcher</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{place}由調度員控制</translation>
    </message>
    <message>
      <source>{place} track {number}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{place} {number} 股</translation>
    </message>
    <message>
      <source>{points} are locked by {route}</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{points}已被{route}鎖錠</translation>
    </message>
    <message>
      <source>{points} are not detected</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{points}無方位表示</translation>
    </message>
    <message>
      <source>{points} have failed</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{points}故障</translation>
    </message>
    <message>
      <source>{points} moved under {train}</source>
      <extracomment>ctc/simulator/safety.py</extracomment>
      <translation>{points}在 {train} 次通過時扳轉</translation>
    </message>
    <message>
      <source>{railway} – meetpass console</source>
      <extracomment>ui/console/window.py</extracomment>
      <translation>{railway} – meetpass 調度台</translation>
    </message>
    <message>
      <source>{route} has been set by hand</source>
      <extracomment>ars/upkeep.py</extracomment>
      <translation>{route}已手動設定</translation>
    </message>
    <message>
      <source>{route} is already set</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{route}已設定</translation>
    </message>
    <message>
      <source>{route} is held for an approaching train</source>
      <extracomment>ctc/interlocking/release.py</extracomment>
      <translation>{route}因列車接近而保持鎖錠</translation>
    </message>
    <message>
      <source>{route} is in the way</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>受{route}妨礙</translation>
    </message>
    <message>
      <source>{route} is not locked</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{route}未鎖錠</translation>
    </message>
    <message>
      <source>{route} is not set</source>
      <extracomment>ctc/interlocking/interlocking.py</extracomment>
      <translation>{route}未設定</translation>
    </message>
    <message>
      <source>{route} is set</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{route}已設定</translation>
    </message>
    <message>
      <source>{route} is set the other way</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>對向已設定{route}</translation>
    </message>
    <message>
      <source>{seconds} s</source>
      <extracomment>ars/regulation/record.py</extracomment>
      <translation>{seconds} 秒</translation>
    </message>
    <message>
      <source>{section} is dead</source>
      <extracomment>ars/equipment.py</extracomment>
      <translation>{section}斷電</translation>
    </message>
    <message>
      <source>{segment} is blocked</source>
      <extracomment>ctc/interlocking/setting.py</extracomment>
      <translation>{segment}封鎖中</translation>
    </message>
    <message>
      <source>{shown} of {total}</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>{shown}／{total}</translation>
    </message>
    <message>
      <source>{signal} has failed</source>
      <extracomment>ctc/interlocking/proving.py</extracomment>
      <translation>{signal}故障</translation>
    </message>
    <message>
      <source>{signal} is set to follow</source>
      <extracomment>ars/setter.py</extracomment>
      <translation>{signal}跟隨中</translation>
    </message>
    <message>
      <source>{start}–{finish} line {number}</source>
      <extracomment>ctc/layout/layout.py</extracomment>
      <translation>{start}–{finish}間第 {number} 線</translation>
    </message>
    <message>
      <source>{subject} ({detail})</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>{subject}（{detail}）</translation>
    </message>
    <message>
      <source>{subject}: {state}</source>
      <extracomment>ui/console/lists/equipment.py</extracomment>
      <translation>{subject}：{state}</translation>
    </message>
    <message>
      <source>{summary} · then forms {number}</source>
      <extracomment>ui/console/train_panel.py</extracomment>
      <translation>{summary} · 繼走 {number} 次</translation>
    </message>
    <message>
      <source>{time} from {place}</source>
      <extracomment>ui/console/lists/trains.py</extracomment>
      <translation>{time} {place}始發</translation>
    </message>
    <message>
      <source>{track} is blocked</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{track}封鎖中</translation>
    </message>
    <message>
      <source>{track} is occupied</source>
      <extracomment>ctc/checks.py</extracomment>
      <translation>{track}有車</translation>
    </message>
    <message>
      <source>{trains} would block each other for good</source>
      <extracomment>ars/manual.py</extracomment>
      <translation>{trains} 次將互相阻擋而無法行駛</translation>
    </message>
    <message>
      <source>{train} and {other} oppose each other on {line}</source>
      <extracomment>ctc/simulator/safety.py</extracomment>
      <translation>{train} 次與 {other} 次在{line}對向行駛</translation>
    </message>
    <message>
      <source>{train} arrives first and takes {track}, to leave the main track to {other}</source>
      <extracomment>ars/regulation/tracks.py</extracomment>
      <translation>{train} 次先到，進入{track}，將正線讓給 {other} 次</translation>
    </message>
    <message>
      <source>{train} cannot go before {other} on {track}: {trains} would deadlock</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次不能先於 {other} 次使用{track}：{trains} 次將互相阻擋</translation>
    </message>
    <message>
      <source>{train} goes before {other} on {track}, and saves {time}</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次先於 {other} 次使用{track}，可節省 {time}</translation>
    </message>
    <message>
      <source>{train} has left {place} for a line outside its booked run</source>
      <extracomment>ars/monitoring.py</extracomment>
      <translation>{train} 次由{place}駛往行駛區間以外的路線</translation>
    </message>
    <message>
      <source>{train} has left {place} towards {towards}, which is not its booked direction</source>
      <extracomment>ars/monitoring.py</extracomment>
      <translation>{train} 次由{place}駛往{towards}，與時刻表方向不符</translation>
    </message>
    <message>
      <source>{train} has no way on: {trains} block each other</source>
      <extracomment>ars/upkeep.py</extracomment>
      <translation>{train} 次無路可行：{trains} 次互相阻擋</translation>
    </message>
    <message>
      <source>{train} has not appeared at {place}</source>
      <extracomment>ars/upkeep.py</extracomment>
      <translation>{train} 次尚未在{place}出現</translation>
    </message>
    <message>
      <source>{train} is cancelled by its depot, and no train waits for it</source>
      <extracomment>ars/centre.py</extracomment>
      <translation>{train} 次已由機務段停駛，其他列車不再等候</translation>
    </message>
    <message>
      <source>{train} is held: {cause}</source>
      <extracomment>ars/monitoring.py</extracomment>
      <translation>{train} 次受阻：{cause}</translation>
    </message>
    <message>
      <source>{train} is in front</source>
      <extracomment>ars/setter.py</extracomment>
      <translation>前方有 {train} 次</translation>
    </message>
    <message>
      <source>{train} is not ready at {place}, and no train waits for it</source>
      <extracomment>ars/upkeep.py</extracomment>
      <translation>{train} 次在{place}尚未整備完成，其他列車不再等候</translation>
    </message>
    <message>
      <source>{train} is overdue at or after {place}</source>
      <extracomment>ars/monitoring.py</extracomment>
      <translation>{train} 次在{place}或其後逾時未動</translation>
    </message>
    <message>
      <source>{train} is overdue at {where}, and its route is taken back for {other}, which would otherwise lose {time}</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次在{where}逾時未動，收回其進路給 {other} 次，否則後者將延誤 {time}</translation>
    </message>
    <message>
      <source>{train} is ready at {place} {time} late, and is given a new path</source>
      <extracomment>ars/upkeep.py</extracomment>
      <translation>{train} 次在{place}晚 {time}整備完成，已重新排點</translation>
    </message>
    <message>
      <source>{train} is {minutes} min late at {place}</source>
      <extracomment>ars/monitoring.py</extracomment>
      <translation>{train} 次在{place}誤點 {minutes} 分</translation>
    </message>
    <message>
      <source>{train} is {time} late behind {other}, and is given a new path</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次在 {other} 次之後誤點 {time}，已重新排點</translation>
    </message>
    <message>
      <source>{train} passed {signal} after its route was released</source>
      <extracomment>ctc/simulator/safety.py</extracomment>
      <translation>{train} 次在進路解鎖後越過{signal}</translation>
    </message>
    <message>
      <source>{train} passed {signal} at stop</source>
      <extracomment>ctc/simulator/safety.py</extracomment>
      <translation>{train} 次冒進{signal}</translation>
    </message>
    <message>
      <source>{train} ran into {other} on {circuit}</source>
      <extracomment>ctc/simulator/safety.py</extracomment>
      <translation>{train} 次於{circuit}撞及 {other} 次</translation>
    </message>
    <message>
      <source>{train} ran onto {points} while they were moving</source>
      <extracomment>ctc/simulator/safety.py</extracomment>
      <translation>{train} 次駛入扳轉中的{points}</translation>
    </message>
    <message>
      <source>{train} ran onto {points}, which lay wrongly</source>
      <extracomment>ctc/simulator/safety.py</extracomment>
      <translation>{train} 次駛入方位不對的{points}</translation>
    </message>
    <message>
      <source>{train} ran through the buffer stop on {circuit}</source>
      <extracomment>ctc/simulator/safety.py</extracomment>
      <translation>{train} 次於{circuit}衝出止衝擋</translation>
    </message>
    <message>
      <source>{train} takes another route to {track}, as {cause}</source>
      <extracomment>ars/regulation/tracks.py</extracomment>
      <translation>因{cause}，{train} 次改經其他進路至{track}</translation>
    </message>
    <message>
      <source>{train} uses {track} instead of {planned}, as {cause}</source>
      <extracomment>ars/regulation/tracks.py</extracomment>
      <translation>因{cause}，{train} 次由{planned}改用{track}</translation>
    </message>
    <message>
      <source>{train} uses {track} instead of {planned}, so that {waiter} does not lose {time} waiting for {holder}</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次由{planned}改用{track}，以免 {waiter} 次因等候 {holder} 次而延誤 {time}</translation>
    </message>
    <message>
      <source>{train} waits at {where} for {other}, which would otherwise lose {time}</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>{train} 次在{where}等候 {other} 次，否則後者將延誤 {time}</translation>
    </message>
    <message>
      <source>{train} waits {time} at {where} for {other}, to fit the changed plan</source>
      <extracomment>ars/regulation/rules.py</extracomment>
      <translation>為配合變更後的計畫，{train} 次在{where}等候 {other} 次 {time}</translation>
    </message>
    <message>
      <source>{train}, now at {place}</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>{train} 次（原訂{place}）</translation>
    </message>
    <message>
      <source>“{words}” could be {first} or {second}.</source>
      <extracomment>ui/console/controls/running.py</extracomment>
      <translation>「{words}」可能是{first}或{second}。</translation>
    </message>
    <message>
      <source>“{words}” is not a time. Write it as 14:05.</source>
      <extracomment>ui/console/controls/forms.py</extracomment>
      <translation>「{words}」不是時刻，請寫成 14:05 的形式。</translation>
    </message>
  </context>
</TS>
